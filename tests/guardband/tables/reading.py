"""Short ways to read a table in tests."""

import pytest

from guardband.errors import DocumentError
from guardband.tables.importers import import_document
from guardband.tables.options import Options
from guardband.tables.questions import Question
from guardband.tables.reading import Reading

HEAD = "Target,S1A1,S1A2,S2A1,S2A2\n"
BODY = "A,11,12,13,14\nB,21,25,23,27\nC,31,32,36,34\n"
WIDE = HEAD + BODY
SAMPLES = [[[11, 12], [13, 14]], [[21, 25], [23, 27]], [[31, 32], [36, 34]]]


def imported(data, what="duplicates", **options):
    """The document, and its notes as one text."""
    reading = Reading(data.encode() if isinstance(data, str) else data, Options.read(options))
    return import_document(what, reading), "\n".join(reading.notes)


def samples(data, **options):
    return [target["samples"] for target in imported(data, **options)[0]["targets"]]


def question(data, what="duplicates", **options):
    with pytest.raises(Question) as asked:
        imported(data, what, **options)
    return asked.value


def refusal(data, what="duplicates", **options):
    with pytest.raises(DocumentError) as refused:
        imported(data, what, **options)
    assert not isinstance(refused.value, Question), str(refused.value)
    return str(refused.value)
