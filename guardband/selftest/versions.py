"""What the cases were run on."""

import hashlib
import platform
from dataclasses import dataclass
from functools import cache
from importlib import metadata, resources
from pathlib import Path

from guardband.kinds import ENGINES
from guardband.selftest import inventory
from guardband.version import __version__

LIBRARIES = ("NumPy", "SciPy", "Pint", "periodictable", "Pydantic")
PROGRAM_FILES = (".py", ".csv")


@dataclass(frozen=True)
class Versions:
    """`program` and `cases` are SHA-256 digests: code can change while its version does not."""

    guardband: str
    python: str
    libraries: dict[str, str]
    platform: str
    program: str
    cases: str

    def changes_since(self, earlier: "Versions") -> list[str]:
        """Those that call for a new run. The platform is left out: each kernel patch changes it."""
        before, now = earlier._numbered(), self._numbered()
        changes = [
            f"{name} {version} (was {before.get(name, 'not used')})"
            for name, version in now.items()
            if before.get(name) != version
        ]
        if self.guardband == earlier.guardband:
            changes += ["the program's files"] * (self.program != earlier.program)
            changes += ["the reference cases"] * (self.cases != earlier.cases)
        return changes

    def _numbered(self) -> dict[str, str]:
        return {"Guardband": self.guardband, "Python": self.python, **self.libraries}


@cache
def at_start() -> Versions:
    """As this process first found them, which is what it has loaded."""
    return installed()


def installed() -> Versions:
    return Versions(
        guardband=__version__,
        python=platform.python_version(),
        libraries={name: _version_of(name) for name in LIBRARIES},
        platform=platform.platform(),
        program=_program_digest(),
        cases=inventory.digest(),
    )


def _version_of(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "not installed"


def _program_digest() -> str:
    """Of the packages that hold the calculations, the same for a checkout and its wheel."""
    digest = hashlib.sha256()
    for package in sorted({"guardband", *(name.split(".")[0] for name in ENGINES.values())}):
        folder = Path(str(resources.files(package)))
        for file in sorted(it for it in folder.rglob("*") if it.suffix in PROGRAM_FILES):
            digest.update(f"{package}/{file.relative_to(folder).as_posix()}\0".encode())
            digest.update(file.read_bytes().replace(b"\r\n", b"\n") + b"\0")
    return digest.hexdigest()
