"""The backup file: JSON Lines in gzip. Every later release must read this form.

A heading comes first. Each table follows as one line that names it, and a list for each row. The
last line has the SHA-256 of all before it. Nothing here needs Django or a database.
"""

import gzip
import hashlib
import io
import json
import re
import zlib
from base64 import b64decode, b64encode
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, date, datetime
from itertools import chain
from pathlib import Path
from typing import IO, Any

from pydantic import BaseModel, Field, ValidationError

from guardband.version import __version__

FORMAT = 1
OPENING = b'{"guardband_backup":'
CLOSING = b'{"sha256":'
GZIP = b"\x1f\x8b"
# Higher levels take twice the time to save a few per cent: most of the bytes are PDFs.
COMPRESSION = 3
BATCH_BYTES = 1 << 20

Row = Sequence[Any]

DAMAGED = "This backup is damaged: it is not as it was written. Use another copy."
CUT_SHORT = "This backup is cut short, or damaged. Copy it again, or use another copy."
FOREIGN = "This is not a Guardband backup, or its start is damaged."
LATER = "This backup is from a later release of Guardband than this one ({}). Upgrade first."


class BackupError(Exception):
    """Why a backup cannot be written or restored, in words for whoever asked."""


class Keys(BaseModel):
    """The seal's keys are in their table, encrypted under the secret key."""

    secret: str = Field(repr=False)
    audit: str = Field(repr=False)


class Heading(BaseModel):
    guardband_backup: int = FORMAT
    # None if the database was still that of an earlier release, which must be able to restore it.
    release: str | None
    made_at: datetime
    migrations: list[tuple[str, str]]
    keys: Keys


class Table(BaseModel):
    table: str
    columns: list[str]
    # The highest id ever given out, which a deleted row may have had.
    last_id: int


def write(file: IO[bytes], heading: Heading, tables: Iterable[tuple[Table, Iterable[Row]]]) -> int:
    """Gives the number of rows."""
    digest, count = hashlib.sha256(), 0
    encode = json.JSONEncoder(separators=(",", ":"), default=_plain, check_circular=False).encode
    packed = gzip.GzipFile("", "wb", COMPRESSION, file, mtime=0)
    with io.BufferedWriter(packed, BATCH_BYTES) as output:

        def put(value: object) -> None:
            line = f"{encode(value)}\n".encode()
            digest.update(line)
            output.write(line)

        put(heading.model_dump(mode="json"))
        for table, rows in tables:
            put(table.model_dump())
            for row in rows:
                put(row)
                count += 1
        output.write(_closing(digest.hexdigest()))
    return count


def check(path: Path) -> Heading:
    """Reads the whole file, and refuses one that is not as it was written."""
    lines = _lines(path)
    first = next(lines)
    for _ in lines:
        pass
    with _understood():
        heading = Heading.model_validate(json.loads(first))
    if _numbers(heading.release or "") > _numbers(__version__):
        raise BackupError(LATER.format(__version__))
    return heading


def read(path: Path, heading: Heading) -> Iterator[tuple[Table, list[Row]]]:
    """Each table at least once, with a batch of its rows. The file is checked again on the way."""
    lines = _lines(path)
    decode = json.JSONDecoder(object_hook=lambda it: b64decode(it["base64"])).decode
    with _understood():
        if Heading.model_validate(json.loads(next(lines))) != heading:
            raise BackupError("The file was replaced while it was being read.")
        table, size = Table.model_validate_json(next(lines, b"")), 0
        rows: list[Row] = []
        for line in lines:
            is_row = line.startswith(b"[")
            if size > BATCH_BYTES or not is_row:
                yield table, rows
                rows, size = [], 0
            if is_row:
                rows.append(decode(line.decode()))
                size += len(line)
            else:
                table = Table.model_validate_json(line)
        yield table, rows


def is_backup(path: Path) -> bool:
    """Whether it starts like one."""
    try:
        with _opened(path) as file:
            return file.read(len(OPENING)) == OPENING
    except BackupError:
        return False


def _lines(path: Path) -> Iterator[bytes]:
    """All but the last, which must be their digest."""
    digest = hashlib.sha256()
    with _opened(path) as file:
        first = file.readline(BATCH_BYTES)
        _check_format(first)
        for line in chain([first], file):
            if line.startswith(CLOSING):
                if line != _closing(digest.hexdigest()) or file.read(1):
                    raise BackupError(DAMAGED)
                return
            digest.update(line)
            yield line
    raise BackupError(CUT_SHORT)


@contextmanager
def _opened(path: Path) -> Iterator[io.BufferedReader]:
    """Also takes a backup that a browser or an archive tool has unpacked."""
    try:
        if path.exists() and not path.is_file():
            raise BackupError("This is not a file.")
        with path.open("rb") as file:
            is_packed = file.peek(len(GZIP)).startswith(GZIP)
            yield io.BufferedReader(gzip.GzipFile(fileobj=file)) if is_packed else file
    except EOFError:
        raise BackupError(CUT_SHORT) from None
    except (gzip.BadGzipFile, zlib.error):
        raise BackupError(DAMAGED) from None
    except OSError as error:
        raise BackupError(f"The file cannot be read: {error.strerror}.") from None


def _check_format(first: bytes) -> None:
    if not first:
        raise BackupError("The file is empty.")
    number = re.match(re.escape(OPENING) + rb"(\d{1,9})", first)
    if not number:
        raise BackupError(FOREIGN)
    if int(number[1]) > FORMAT:
        raise BackupError(LATER.format(__version__))


@contextmanager
def _understood() -> Iterator[None]:
    try:
        yield
    except (KeyError, RecursionError, TypeError, ValidationError, ValueError):
        raise BackupError(DAMAGED) from None


def _closing(digest: str) -> bytes:
    return CLOSING + f'"{digest}"}}\n'.encode()


def _numbers(release: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d{1,9}", release)[:3]]


def _plain(value: object) -> object:
    """Times are in UTC, written as SQLite holds them: it compares them as text."""
    if isinstance(value, bytes):
        return {"base64": b64encode(value).decode()}
    if isinstance(value, datetime):
        return str(value.astimezone(UTC).replace(tzinfo=None))
    if isinstance(value, date):
        return str(value)
    raise BackupError(f"A backup cannot hold a value of the type {type(value).__name__}.")
