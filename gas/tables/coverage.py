"""The coverage factor of a table's uncertainties, where the table does not state it."""

from guardband.tables.grid import quoted
from guardband.tables.questions import Choice, Question

CHOICES = (
    Choice("2", "an expanded uncertainty with k = 2"),
    Choice("1.96", "an expanded uncertainty with k = 1.96"),
    Choice("3", "an expanded uncertainty with k = 3"),
    Choice("1", "a standard uncertainty"),
)


def which_factor(cell: str, text: str) -> Question:
    question = (
        f"The table does not settle the coverage factor of cell {cell} ({quoted(text)}). "
        "For another than these, add a column headed k. What is it?"
    )
    return Question("coverage", question, CHOICES, cell, text)
