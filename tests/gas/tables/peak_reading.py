"""Short ways to read a peak table in tests."""

from pathlib import Path

import pytest

from gas.tables.peaks import read_peaks
from guardband.errors import DocumentError
from guardband.tables.options import LISTS, Options
from guardband.tables.questions import Question
from guardband.tables.reading import Reading

FILES = Path(__file__).parent / "files"
WANTED = ("methane", "ethane", "n-butane")
RESPONSES = {"methane": [9010, 9020], "ethane": [501, 502], "n-butane": [31, 32]}
ACROSS = "Run,CH4,C2,nC4\n1,9010,501,31\n2,9020,502,32\n"
DOWN = "Component,Run 1,Run 2\nCH4,9010,9020\nC2,501,502\nnC4,31,32\n"
LONG = "Run,Component,Area\n1,CH4,9010\n1,C2,501\n1,nC4,31\n2,CH4,9020\n2,C2,502\n2,nC4,32\n"


def read(data, wanted=WANTED, unmeasured=(), **options):
    """The table, and its notes as one text."""
    reading = Reading(data.encode() if isinstance(data, str) else data, Options.read(options))
    return read_peaks(reading, wanted, unmeasured), "\n".join(reading.notes)


def responses(data, wanted=WANTED, **options):
    return read(data, wanted, **options)[0].responses


def question(data, wanted=WANTED, **options):
    with pytest.raises(Question) as asked:
        read(data, wanted, **options)
    return asked.value


def values(asked):
    return [choice.value for choice in asked.choices]


def refusal(data, wanted=WANTED, **options):
    with pytest.raises(DocumentError) as refused:
        read(data, wanted, **options)
    assert not isinstance(refused.value, Question), str(refused.value)
    return str(refused.value)


def answered(options, asked, choice):
    """The options after a choice, as the page keeps them."""
    earlier = options.get(asked.option, "") if asked.option in LISTS else ""
    return options | {asked.option: f"{earlier},{choice.value}" if earlier else choice.value}
