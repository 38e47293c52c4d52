"""From an input as it was stated to a value with its uncertainty."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from budgets.engine.budget import molar_mass
from budgets.engine.budget.components import Effect, effect_of, is_relative
from budgets.engine.budget.document import AtomicWeight, Input
from budgets.engine.budget.readings import evaluate_readings
from budgets.engine.budget.result import ReadingsResult
from budgets.engine.budget.symbols import check_unique
from budgets.engine.refusals import check_finite, each
from guardband import units
from guardband.coverage import Term, effective_dof
from guardband.documents import Caution
from guardband.errors import DocumentError, within


@dataclass(frozen=True)
class Quantity:
    """An evaluated input. Figures are in its own unit, unless their name says SI."""

    entry: Input
    unit: units.ResolvedUnit
    value: float
    si_value: float
    standard_uncertainty: float
    dof: float
    effects: list[Effect]
    readings: ReadingsResult | None
    elements: list[str]

    @property
    def symbol(self) -> str:
        return self.entry.symbol

    @property
    def si_uncertainty(self) -> float:
        return self.standard_uncertainty * self.unit.scale

    @property
    def active_effects(self) -> list[Effect]:
        """The components that count and are not 0."""
        return [effect for effect in self.effects if effect.counted and effect.standard_uncertainty]


def unit_text(entry: Input) -> str | None:
    return entry.unit or (molar_mass.UNIT if entry.formula else None)


def quantity_of(entry: Input, weights: Mapping[str, AtomicWeight], check_units: bool) -> Quantity:
    """Refusals are relative to the input."""
    _check_form(entry)
    text = unit_text(entry)
    unit = units.resolve(text) if check_units else units.PURE_NUMBER
    value, effects, readings = _estimate(entry, weights)
    check_finite(entry.symbol, value)
    elements = [effect.name for effect in effects] if entry.formula else []
    check_unique((c.name for c in entry.components), "components", (e.name for e in effects))
    effects += each(
        "components", entry.components, lambda c: effect_of(c, value, text, check_units)
    )
    effects = _without_overlaps(entry, effects)
    terms = [Term(effect.standard_uncertainty, effect.dof) for effect in effects if effect.counted]
    uncertainty = math.hypot(*(term.standard_uncertainty for term in terms))
    si_value = unit.to_si(value)
    check_finite(entry.symbol, si_value, uncertainty * unit.scale)
    if (uncertainty and not uncertainty * unit.scale) or (
        value and not si_value and not unit.offset
    ):
        message = f"The figures of {entry.symbol} are too small to calculate with. Check its unit."
        raise DocumentError.at(message=message)
    dof = effective_dof(terms)
    return Quantity(entry, unit, value, si_value, uncertainty, dof, effects, readings, elements)


def _check_form(entry: Input) -> None:
    given = [key for key in ("value", "readings", "formula") if getattr(entry, key) is not None]
    if not given:
        message = f"The input {entry.symbol} needs a value, or readings."
        raise DocumentError.at("value", message=message)
    if len(given) > 1:
        message = f"The input {entry.symbol} has both its {given[0]} and {given[1]}. Keep one."
        raise DocumentError.at(given[1], message=message)
    for key, what in (
        ("pooled", "A pooled standard deviation"),
        ("mean_of", "A number to average"),
    ):
        if entry.readings is None and getattr(entry, key) is not None:
            message = (
                f"{what} needs readings, but {entry.symbol} has none. Give them, or remove it."
            )
            raise DocumentError.at(key, message=message)


def _estimate(
    entry: Input, weights: Mapping[str, AtomicWeight]
) -> tuple[float, list[Effect], ReadingsResult | None]:
    if entry.value is not None:
        return entry.value, [], None
    if entry.formula is None:
        readings, effect = evaluate_readings(entry)
        return readings.mean, [effect], readings
    with within("unit"):
        if entry.unit and units.resolve(entry.unit) != units.resolve(molar_mass.UNIT):
            message = f"{entry.symbol} comes from a formula, so its unit is {molar_mass.UNIT}."
            raise DocumentError.at(message=message)
    with within("formula"):
        return *molar_mass.molar_mass(entry.formula, weights), None


def _without_overlaps(entry: Input, effects: list[Effect]) -> list[Effect]:
    """Of two components that measure one effect the larger counts; on a tie, the named one."""
    sizes = {effect.name: effect.standard_uncertainty for effect in effects}
    beaten_by: dict[str, str] = {}
    for index, component in enumerate(entry.components):
        name, other = component.name, component.overlaps
        if other is None:
            continue
        if other == name or other not in sizes:
            message = f"The input {entry.symbol} has no other component named “{other}”."
            raise DocumentError.at("components", index, "overlaps", message=message)
        loser, winner = (name, other) if sizes[name] <= sizes[other] else (other, name)
        # Equal components that name one another in a ring must not all be dropped.
        if loser not in _chain(winner, beaten_by):
            beaten_by[loser] = winner
    return [replace(e, counted=False) if e.name in beaten_by else e for e in effects]


def _chain(name: str, beaten_by: Mapping[str, str]) -> Iterator[str]:
    while name in beaten_by:
        name = beaten_by[name]
        yield name


def input_cautions(quantities: Sequence[Quantity]) -> Iterator[Caution]:
    for quantity in quantities:
        readings = quantity.readings
        identical = readings is not None and readings.count > 1 and not readings.range
        if identical and not quantity.standard_uncertainty:
            yield Caution(
                code="identical_readings",
                message=f"The readings of {quantity.symbol} are all the same, which leaves it "
                "with no uncertainty. Add a component for the instrument's resolution.",
            )
        for component in quantity.entry.components if quantity.value == 0 else ():
            if component.specification and component.specification.reading_percent:
                yield Caution(
                    code="relative_of_zero",
                    message=f"The component “{component.name}” has a percentage of the reading, "
                    f"and {quantity.symbol} is 0, so that part adds nothing. Put the component "
                    "under the input that holds the reading.",
                )
            elif is_relative(component):
                yield Caution(
                    code="relative_of_zero",
                    message=f"The component “{component.name}” is relative, and {quantity.symbol} "
                    "is 0, so it adds nothing. Give it as an absolute amount.",
                )
