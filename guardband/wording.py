"""Figures and lists as they stand in a statement or a warning."""

from collections.abc import Sequence

from guardband.figures import figure, written
from guardband.rounding import shortest, significant, to_place, unit_label

MOST_NAMED = 5


def per_cent(fraction: float) -> str:
    """To three significant digits, as the guide prints a relative uncertainty."""
    return f"{written(significant(shortest(fraction).scaleb(2), 3))} %"


def amount(number: float, unit: str | None) -> str:
    return f"{figure(number)} {unit_label(unit)}".rstrip()


def k_equals(coverage_factor: float) -> str:
    return f"k = {written(to_place(shortest(coverage_factor), -2))}"


def named(names: Sequence[str]) -> str:
    """Like `A, B and C`, with a count in place of the end of a long list."""
    shown = list(names[:MOST_NAMED])
    if len(names) > MOST_NAMED:
        shown.append(f"{len(names) - MOST_NAMED:,} more")
    return shown[0] if len(shown) == 1 else f"{', '.join(shown[:-1])} and {shown[-1]}"
