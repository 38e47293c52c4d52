"""`guardband import`: a table in, a document out, with no database."""

import json
import shlex
import sys
from argparse import Namespace

from config.commands.evaluate import REFUSED, read_input
from guardband.errors import DocumentError
from guardband.tables.importers import document_to_complete, import_document
from guardband.tables.options import HELP, LISTS, Options
from guardband.tables.questions import Question
from guardband.tables.reading import Reading


def run(arguments: Namespace) -> int:
    given = {name: value for name in HELP if (value := getattr(arguments, name))}
    given |= {name: ",".join(given[name]) for name in LISTS if name in given}
    try:
        reading = Reading(read_input(arguments.file), Options.read(given))
        if arguments.into:
            reading.into = document_to_complete(read_input(arguments.into))
        document = import_document(arguments.what, reading)
    except OSError as error:
        return _refuse(f"{error.filename or '-'!r} cannot be read: {error.strerror}.")
    except DocumentError as error:
        return _refuse(_words(error))
    for note in reading.notes:
        _say(f"Note: {note}")
    text = json.dumps(document, ensure_ascii=False, allow_nan=False)
    sys.stdout.buffer.write(text.encode() + b"\n")
    return 0


def _words(error: DocumentError) -> str:
    if isinstance(error, Question):
        flag = _flag(error.option)
        return error.spelled(lambda value: f"{flag} {shlex.quote(value)}")
    problem = error.problems[0]
    is_option = problem.path in (*HELP, "into")
    return f"{_flag(problem.path)}: {problem.message}" if is_option else problem.message


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _refuse(message: str) -> int:
    _say(f"Not imported. {message}")
    return REFUSED


def _say(text: str) -> None:
    """A cell's control characters must not reach the terminal."""
    print("".join(it if it.isprintable() else " " for it in text), file=sys.stderr)
