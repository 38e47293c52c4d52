"""The rows of the read-only budget table: how each figure was stated, and what came of it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from budgets.display.budget import wording
from budgets.display.budget.evaluated import Evaluated
from budgets.display.budget.wording import typed, with_unit
from budgets.engine.budget import molar_mass
from budgets.engine.budget.document import BudgetDocument, Component, Input
from budgets.engine.budget.result import ComponentResult, InputResult, ReadingsResult
from guardband import figures
from guardband.rounding import unit_label

DIGITS = 4
MOST_READINGS = 300


@dataclass(frozen=True)
class ComponentRow:
    name: str
    stated: str
    description: str
    divisor: str
    result: ComponentResult


@dataclass(frozen=True)
class SourceRow:
    name: str
    status: str
    reason: str


@dataclass(frozen=True)
class InputRow:
    result: InputResult
    description: str
    value: str
    sensitivity_unit: str
    notes: list[str]
    components: list[ComponentRow]
    sources: list[SourceRow]


def input_rows(evaluated: Evaluated) -> list[InputRow]:
    used = {branch.symbol for branch in evaluated.result.diagram}
    return [
        InputRow(
            result=found,
            description=entry.description or "",
            value=with_unit(_value(entry, found), found.unit),
            sensitivity_unit=_sensitivity_unit(evaluated.result.unit, found.unit),
            notes=list(_notes(entry, found, found.symbol in used)),
            components=[_component(evaluated.document, entry, found, c) for c in found.components],
            sources=[
                SourceRow(s.name, wording.status_text(s.status, s.covered_by), s.reason or "")
                for s in entry.sources
            ],
        )
        for entry, found in evaluated.inputs
    ]


def _value(entry: Input, found: InputResult) -> str:
    if entry.readings is None:
        return typed(found.value)
    return figures.figure_beside(found.value, found.standard_uncertainty, DIGITS)


def _sensitivity_unit(measurand_unit: str | None, input_unit: str | None) -> str:
    above, below = ("" if u == "1" else unit_label(u) for u in (measurand_unit, input_unit))
    if not below or above == below:
        return "" if below else above
    return (_("%(above)s per %(below)s") % {"above": above, "below": below}).strip()


def _notes(entry: Input, found: InputResult, is_used: bool) -> Iterator[str]:
    if not is_used:
        yield _("Not in this measurand's equations.")
    if entry.formula:
        yield _("Molar mass of %s.") % entry.formula
    if entry.readings:
        count = len(entry.readings)
        listed = with_unit(", ".join(map(typed, entry.readings[:MOST_READINGS])), found.unit)
        parts = {"count": count, "listed": listed, "most": MOST_READINGS}
        if count > MOST_READINGS:
            yield _("Mean of %(count)d readings, of which the first %(most)d: %(listed)s") % parts
        else:
            yield (
                ngettext("Reading: %(listed)s", "Mean of %(count)d readings: %(listed)s", count)
                % parts
            )


def _component(
    document: BudgetDocument, entry: Input, found: InputResult, part: ComponentResult
) -> ComponentRow:
    stated = next((other for other in entry.components if other.name == part.name), None)
    if stated:
        text = _stated(stated, part, found.unit)
    elif found.readings:
        text = _scatter(entry, found.readings, part, found.unit)
    else:
        text = _element(document, entry.formula or "", part)
    description = (stated.description if stated else None) or ""
    name = wording.component_name(part.name)
    return ComponentRow(name, text, description, divisor_text(part.divisor), part)


def _size(part: ComponentResult, unit: str | None) -> str:
    return with_unit(figures.figure(part.size, DIGITS), unit)


def _stated(component: Component, part: ComponentResult, unit: str | None) -> str:
    """Adds the size in the input's unit, where that is not the figure that was typed."""
    stated = component.model_dump(exclude_none=True)
    text = wording.component_text(stated, unit)
    is_as_typed = any(
        stated.get(key) == part.size for key in wording.SIZES if not key.startswith("relative_")
    )
    if is_as_typed:
        return text
    return _("%(stated)s; that is %(size)s") % {"stated": text, "size": _size(part, unit)}


def _scatter(
    entry: Input, readings: ReadingsResult, part: ComponentResult, unit: str | None
) -> str:
    parts = {"size": _size(part, unit), "count": str(entry.mean_of or readings.count)}
    if not entry.pooled:
        return _("standard deviation %(size)s, mean of %(count)s, normal") % parts
    parts["pooled"] = wording.pooled_text([each.model_dump() for each in entry.pooled], unit)
    return _("standard deviation %(size)s, pooled from %(pooled)s; mean of %(count)s") % parts


def _element(document: BudgetDocument, formula: str, part: ComponentResult) -> str:
    own = molar_mass.weights_of(document.atomic_weights)
    weight, effects = molar_mass.molar_mass(part.name, own)
    return _(
        "%(count)s × atomic weight (%(weight)s ± %(limit)s), %(origin)s; that is ±%(size)s, "
        "rectangular limits"
    ) % {
        "count": figures.written(molar_mass.atoms_in(formula)[part.name]),
        "weight": typed(weight),
        "limit": typed(effects[0].size),
        "origin": _("as stated in this budget") if part.name in own else "IUPAC 2021",
        "size": _size(part, molar_mass.UNIT),
    }


def divisor_text(divisor: float) -> str:
    """Exact where it can be: 2, 1.96 or √3."""
    if divisor == round(divisor, DIGITS):
        return typed(divisor)
    square = divisor * divisor
    if 1 < square < 1e6 and math.isclose(square, round(square), rel_tol=1e-12):
        return f"√{round(square)}"
    return figures.figure(divisor, DIGITS)
