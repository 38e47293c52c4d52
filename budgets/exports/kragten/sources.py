"""The table of sources: from each figure as it was stated to a standard uncertainty."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from budgets.display.budget import wording
from budgets.engine.budget.components import SIZES, Effect, size_key, unit_ratio
from budgets.engine.budget.document import Component, Pooled, Specification
from budgets.engine.budget.inputs import Quantity, unit_text
from budgets.exports.kragten import student
from budgets.exports.kragten.sheets import Sheet, Style
from budgets.exports.kragten.terms import Operand, Span, Term, call, choice, compared, term, total
from guardband.rounding import unit_label
from lab.exports.tables import INFINITE

STATED, UNIT, DISTRIBUTION, SIZE, DIVISOR, DOF, UNCERTAINTY, COUNTED = range(1, 9)
SQUARED_DIVISORS = {"rectangular": 3, "triangular": 6, "u_shaped": 2}


@dataclass(frozen=True)
class SourceCells:
    """`uncertainty` is 0 while a larger source that it overlaps is counted instead."""

    label: str
    effect: Effect
    row: int
    uncertainty: Term
    dof: Term


def headings() -> list[str]:
    return [
        *(_("Source"), _("As stated"), _("Unit"), _("Distribution"), _("In the input's unit")),
        *(_("Divisor"), _("Degrees of freedom"), _("Standard uncertainty")),
        _("Counted, if two overlap"),
    ]


@dataclass(frozen=True)
class Sources:
    """Those of one input, whose `value` and `readings` are already on their sheets."""

    sheet: Sheet
    quantity: Quantity
    value: Term
    readings: Span | None
    check_units: bool

    def write(self) -> list[SourceCells]:
        effects, components = self.quantity.effects, self.quantity.entry.components
        own = len(effects) - len(components)
        write_own = self._of_readings if self.readings else self._of_element
        rows = [write_own(effect) for effect in effects[:own]]
        rows += map(self._of_component, effects[own:], components)
        return self._without_overlaps(rows)

    def _start(self, effect: Effect, stated: Operand, unit: str | None) -> tuple[int, Term]:
        row = self.sheet.line(self._label(effect))
        self.sheet.put(row, UNIT, unit_label(unit), Style.WORDS)
        distribution = str(wording.DISTRIBUTIONS[effect.distribution])
        self.sheet.put(row, DISTRIBUTION, distribution, Style.WORDS)
        return row, self._put(row, STATED, stated)

    def _label(self, effect: Effect) -> str:
        return f"{self.quantity.symbol}: {wording.component_name(effect.name)}"

    def _put(self, row: int, column: int, content: Operand) -> Term:
        style = Style.PLAIN if isinstance(content, Term) else Style.GIVEN
        return self.sheet.put(row, column, content, style)

    def _end(
        self, effect: Effect, row: int, size: Term, divisor: Operand, dof: Term
    ) -> SourceCells:
        uncertainty = self._put(row, UNCERTAINTY, size / self._put(row, DIVISOR, divisor))
        return SourceCells(self._label(effect), effect, row, uncertainty, dof)

    def _of_readings(self, effect: Effect) -> SourceCells:
        entry = self.quantity.entry
        assert self.readings
        count = call("COUNT", self.readings)
        deviation: Operand = call("STDEV", self.readings, value=effect.size)
        if entry.pooled:
            deviation = _pooled(entry.pooled)
        row, stated = self._start(effect, deviation, entry.unit)
        dof = self._put(row, DOF, _dof(effect) if entry.pooled else count - 1)
        divisor = call("SQRT", entry.mean_of or count)
        return self._end(effect, row, self._put(row, SIZE, stated), divisor, dof)

    def _of_element(self, effect: Effect) -> SourceCells:
        row, stated = self._start(effect, effect.size, unit_text(self.quantity.entry))
        size, dof = self._put(row, SIZE, stated), self._put(row, DOF, INFINITE)
        return self._end(effect, row, size, call("SQRT", 3), dof)

    def _of_component(self, effect: Effect, component: Component) -> SourceCells:
        key, unit = size_key(component), unit_text(self.quantity.entry)
        ratio, magnitude = (
            unit_ratio(component, key, unit, self.check_units),
            call("ABS", self.value),
        )
        if component.specification:
            row, size = self._start(
                effect, _specified(component.specification, magnitude, ratio), unit
            )
        elif key.startswith("relative_"):
            row, stated = self._start(effect, getattr(component, key), _("× the value"))
            size = stated * magnitude
        else:
            row, stated = self._start(effect, getattr(component, key), component.unit or unit)
            size = stated.scaled(ratio)
        size, dof = self._put(row, SIZE, size), self._put(row, DOF, _dof(effect))
        return self._end(effect, row, size, _divisor(component, effect, size, dof, ratio), dof)

    def _without_overlaps(self, rows: list[SourceCells]) -> list[SourceCells]:
        """As in the engine: the larger counts, and on a tie the named one."""
        sizes = {it.effect.name: it.uncertainty for it in rows}
        losses: dict[str, list[Term]] = {}
        named: dict[str, str] = {}
        for component in self.quantity.entry.components:
            if (other := component.overlaps) is None:
                continue
            name = component.name
            loses = compared(sizes[name], "<=", sizes[other])
            if ring := [sizes[it] for it in _ring(name, other, named)]:
                loses = call("AND", loses, compared(call("MAX", *ring), ">", call("MIN", *ring)))
            else:
                named[name] = other
            losses.setdefault(name, []).append(loses)
            losses.setdefault(other, []).append(compared(sizes[name], ">", sizes[other]))
        return [self._counted(it, losses.get(it.effect.name)) for it in rows]

    def _counted(self, source: SourceCells, losses: list[Term] | None) -> SourceCells:
        if not losses:
            return source
        loses = losses[0] if len(losses) == 1 else call("OR", *losses)
        counted = self._put(source.row, COUNTED, choice(loses, 0, source.uncertainty))
        return replace(source, uncertainty=counted)


def _ring(name: str, other: str, named: dict[str, str]) -> list[str]:
    """The components that name one another in a ring, if `name` closes one."""
    ring = [other]
    while ring[-1] in named:
        ring.append(named[ring[-1]])
    return ring if ring[-1] == name else []


def _dof(effect: Effect) -> float | str:
    return effect.dof if math.isfinite(effect.dof) else INFINITE


def _pooled(entries: Sequence[Pooled]) -> Operand:
    if len(entries) == 1:
        return entries[0].standard_deviation
    dofs = [term(it.dof or 0) for it in entries]
    squares = (
        dof * term(it.standard_deviation) ** 2 for dof, it in zip(dofs, entries, strict=True)
    )
    return call("SQRT", total(squares) / total(dofs))


def _specified(terms: Specification, magnitude: Term, ratio: float) -> Term:
    fixed = [term(terms.constant)] if terms.constant else []
    if terms.full_scale_percent:
        fixed.append(term(terms.full_scale or 0) * terms.full_scale_percent / 100)
    if terms.digits:
        fixed.append(term(terms.digits) * (terms.resolution or 0))
    parts = [magnitude * terms.reading_percent / 100] if terms.reading_percent else []
    return total([*parts, total(fixed).scaled(ratio)] if fixed else parts)


def _divisor(component: Component, effect: Effect, size: Term, dof: Term, ratio: float) -> Operand:
    if component.coverage_probability:
        is_whole = math.isinf(effect.dof) or float(effect.dof).is_integer()
        return student.factor(term(component.coverage_probability), dof, is_whole)
    if component.coverage_factor:
        return component.coverage_factor
    match SIZES[size_key(component)]:
        case "deviation":
            return call("SQRT", component.count or 1)
        case "half_width":
            return _bounded(component, effect, size, ratio)
        case "step":
            return term(2) * _bounded(component, effect, size / 2, ratio)
    return 1


def _bounded(component: Component, effect: Effect, half_width: Term, ratio: float) -> Term:
    if effect.distribution == "trapezoidal":
        return call("SQRT", term(6) / (term(1) + term(effect.shape) ** 2))
    if component.limit_half_width:
        shape = term(component.limit_half_width).scaled(ratio) / half_width
        return term(3) / call("SQRT", term(3) + shape**2)
    return call("SQRT", SQUARED_DIVISORS.get(effect.distribution, 3))
