"""Peak tables that come through the API, whose questions are settled by options in the address."""

from collections.abc import Iterator
from contextlib import contextmanager

from gas.analyses.answers import HABITS, Answers
from gas.analyses.peak_tables import TableReader
from gas.tables.peaks import PeakTable
from guardband.documents import Json
from guardband.errors import DocumentError, Problem
from guardband.tables.options import HELP
from guardband.tables.questions import Question

# What the address calls each of the reader's options. Its `sample` is the analysis's identifier.
OF_SAMPLE = {name: name for name in (*HABITS, "sheet", "columns", "rows", "missing")}
OF_SAMPLE["sample"] = "runs_of"
OF_STANDARD = {name: it if it in HABITS else f"standard_{it}" for name, it in OF_SAMPLE.items()}
OPTIONS = {it: HELP[name] for names in (OF_SAMPLE, OF_STANDARD) for name, it in names.items()}


def of_sample(
    document: Json, data: bytes, options: Answers, sample: str
) -> tuple[PeakTable, list[str]]:
    """The peaks, and the notes on reading them."""
    reader = TableReader(data, _given(options, OF_SAMPLE), sample=sample)
    with _worded(OF_SAMPLE, "", "{}"):
        return reader.read(document), reader.reading.notes


def of_standard(document: Json, data: bytes, options: Answers) -> tuple[PeakTable, list[str]]:
    reader = TableReader(data, _given(options, OF_STANDARD))
    words = "In the working standard's table: {}"
    with _worded(OF_STANDARD, "standard", words):
        return reader.read(document, is_standard=True), [*map(words.format, reader.reading.notes)]


def _given(options: Answers, names: Answers) -> Answers:
    return {name: options[it] for name, it in names.items() if it in options}


@contextmanager
def _worded(names: Answers, place: str, words: str) -> Iterator[None]:
    """A question or a refusal names its table, and its option as the address has it."""
    try:
        yield
    except Question as it:
        option = names.get(it.option, it.option)
        raise Question(option, words.format(it.words), it.choices, it.cell, it.text) from None
    except DocumentError as error:
        raise DocumentError(
            Problem(names.get(it.path, place), words.format(it.message)) for it in error.problems
        ) from None
