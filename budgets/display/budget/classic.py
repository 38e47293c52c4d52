"""A classic budget as its readers see it: a line for each source, and no equation."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from budgets.classic.scaling import SHARES
from budgets.classic.table import Source, Table
from budgets.display.budget.table import divisor_text
from budgets.display.budget.wording import dof_text, typed, with_unit


@dataclass(frozen=True)
class Line:
    """`contribution` is in the result's unit, and `share` is of the variance."""

    symbol: str
    source: Source
    contribution: float
    share: float | None

    @property
    def size(self) -> str:
        return with_unit(typed(self.source.size), self.source.unit)

    @property
    def distribution(self) -> str:
        return _(self.source.form.label)

    @property
    def divisor(self) -> str:
        return divisor_text(self.source.divisor)

    @property
    def sensitivity(self) -> str:
        return typed(float(self.source.sensitivity))

    @property
    def dof(self) -> str:
        return dof_text(self.source.dof if math.isfinite(self.source.dof) else None)

    @property
    def is_share(self) -> bool:
        return self.source.unit in SHARES


def lines_of(table: Table) -> list[Line]:
    parts = [source.contribution(table.reading * table.scale) for source in table.sources]
    whole = math.hypot(*parts)
    return [
        Line(f"x_{number}", source, part, (part / whole) ** 2 if 0 < whole < math.inf else None)
        for number, (source, part) in enumerate(zip(table.sources, parts, strict=True), 1)
    ]


def reading_facts(table: Table) -> list[tuple[str, str]]:
    labels = [_("Measured value")]
    if table.reference is not None:
        labels = [_("Indication"), _("Reference value")]
    unit = table.reading_unit or table.unit
    values = (with_unit(typed(it), unit) for it in table.readings.values())
    return list(zip(labels, values, strict=True))


def source_facts(table: Table) -> Iterator[tuple[str, str]]:
    """By name, so that a row which was added does not make all below it look changed."""
    for line in lines_of(table):
        text = _("%(size)s; %(form)s; divisor %(divisor)s; sensitivity %(slope)s; %(dof)s dof") % {
            "size": line.size,
            "form": line.distribution,
            "divisor": typed(line.source.divisor) if "√" not in line.divisor else line.divisor,
            "slope": line.sensitivity,
            "dof": typed(line.source.dof) if math.isfinite(line.source.dof) else line.dof,
        }
        yield line.source.name, "\n".join(filter(None, [text, line.source.remark]))
