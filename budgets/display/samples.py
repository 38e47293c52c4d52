"""The table of samples' results, as the kinds that give them show it."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from django.utils.translation import gettext as _

from budgets.engine.reported import Reported
from guardband.rounding import round_result
from lab.display import amounts
from lab.display.pieces import Cell, Row, Table, cells

MOST_LISTED = 500

Sample = TypeVar("Sample", bound=Reported)


def to_report(sample: Reported, unit: str | None) -> str:
    return round_result(sample.value, sample.expanded_uncertainty).text(unit)


def with_factor(coverage_factor: float) -> str:
    return f"k\u00a0=\u00a0{amounts.factor(coverage_factor)}"


def degrees_of_freedom(dof: float | None) -> str:
    return "∞" if dof is None else amounts.short(dof)


def table_of(
    samples: Sequence[Sample],
    unit: str | None,
    remark: Callable[[Sample], str],
    more: dict[str, Callable[[Sample], str]] | None = None,
) -> Table | None:
    """A `remark` stands under a result. `more` gives further columns, by their headings."""
    if not samples:
        return None
    more = more or {}
    headings = [_("Result to report"), "k", amounts.heading(_("Standard uncertainty"), unit), *more]
    rows = [
        Row(
            sample.name,
            [
                Cell(to_report(sample, unit), remark(sample)),
                *cells(amounts.factor(sample.coverage_factor)),
                *cells(amounts.figure(sample.standard_uncertainty)),
                *cells(*(column(sample) for column in more.values())),
            ],
        )
        for sample in samples[:MOST_LISTED]
    ]
    note = _("The figure after ± is the expanded uncertainty: k times the standard uncertainty.")
    if len(samples) > MOST_LISTED:
        counts = {"shown": MOST_LISTED, "total": len(samples)}
        note += " " + _("These are the first %(shown)s of %(total)s.") % counts
    return Table(_("Sample"), cells(*headings), rows, note)
