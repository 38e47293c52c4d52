"""The cases that were released, so that one that is lost, altered or added is noticed."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from guardband.reference_cases import FOLDER
from guardband.selftest.checking import Case

LIST = Path(__file__).with_name("cases.sha256")


@dataclass(frozen=True)
class Entry:
    """`case` is None if the file is missing or unreadable, and `fault` then says which."""

    name: str
    case: Case | None
    fault: str = ""


def entries() -> list[Entry]:
    released, present = _released(), _present()
    return [
        _entry(name, present.get(name), released.get(name))
        for name in sorted(released.keys() | present.keys())
    ]


def listing() -> str:
    """The cases that are here, as `sha256sum` lists them."""
    return "".join(f"{_digest(data)}  {name}.json\n" for name, data in _present().items())


def digest() -> str:
    return _digest(listing().encode())


def _entry(name: str, data: bytes | None, released: str | None) -> Entry:
    if data is None:
        return Entry(name, None, "The case is missing from this installation.")
    try:
        case = Case.model_validate_json(data)
    except ValidationError:
        return Entry(name, None, "The case's file cannot be read as a case.")
    if released is None:
        return Entry(name, case, "The case is not on this release's list of cases.")
    if released != _digest(data):
        return Entry(name, case, "The case's file is not the one that was released.")
    return Entry(name, case)


def _released() -> dict[str, str]:
    lines = (line.partition("  ") for line in _read(LIST).decode(errors="replace").splitlines())
    return {file.removesuffix(".json"): digest for digest, _, file in lines if file}


def _present() -> dict[str, bytes]:
    files = sorted(FOLDER.glob("*/*.json"))
    return {f"{file.parent.name}/{file.stem}": _read(file) for file in files}


def _read(file: Path) -> bytes:
    """Git may have changed the ends of lines. What cannot be read fails as an empty file does."""
    try:
        return file.read_bytes().replace(b"\r\n", b"\n")
    except OSError:
        return b""


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
