"""`guardband evaluate`: documents in, results out, with no database."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from guardband import DocumentError, evaluate, limits
from guardband.documents import Json
from guardband.json_text import read_json

REFUSED = 2


def run(options: Namespace) -> int:
    if options.lines:
        for line in _lines(sys.stdin.buffer):
            _print(_answer(line))
        return 0
    try:
        answer = _answer(read_input(options.file))
    except OSError as error:
        message = f"{options.file!r} cannot be read: {error.strerror}."
        answer = {"errors": DocumentError.at(message=message).errors}
    _print(answer, indent=2)
    return REFUSED if "errors" in answer else 0


def _lines(stream: BinaryIO) -> Iterator[bytes]:
    """Of a line that is over the limit, only enough is kept to refuse it."""
    while line := stream.readline(limits.REQUEST_BYTES + 1):
        yield line.removesuffix(b"\n")
        while line and not line.endswith(b"\n"):
            line = stream.readline(limits.REQUEST_BYTES)


def read_input(name: str) -> bytes:
    with sys.stdin.buffer if name == "-" else Path(name).open("rb") as file:
        return file.read(limits.REQUEST_BYTES + 1)


def _answer(data: bytes) -> Json:
    try:
        return evaluate(read_json(data))
    except DocumentError as error:
        return {"errors": error.errors}


def _print(answer: Json, indent: int | None = None) -> None:
    text = json.dumps(answer, ensure_ascii=False, allow_nan=False, indent=indent)
    sys.stdout.buffer.write(text.encode() + b"\n")
    sys.stdout.buffer.flush()
