"""The rows of the inputs table, each joined to its figures for the template."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from budgets.editor import components, fitting, links, statements
from budgets.editor.sheet import FORMULA, OTHER_UNIT, RELATIVE, ComponentRow, InputRow
from budgets.engine.budget.components import Effect
from budgets.engine.budget.inputs import Quantity
from budgets.engine.budget.readings import READINGS
from budgets.engine.budget.result import ComponentResult, InputResult
from guardband.rounding import unit_label
from lab.offers import Offer

Options = list[tuple[str, str]]
Figures = ComponentResult | Effect


@dataclass(frozen=True)
class ComponentLine:
    row: ComponentRow
    place: str
    name: str
    owner: InputRow
    figures: Figures | None

    @property
    def statement(self) -> statements.Statement:
        return statements.statement_of(self.row.stated_as)

    @property
    def partners(self) -> list[str]:
        return components.partners_of(self.row)

    @property
    def bases(self) -> Options:
        unit = "g/mol" if self.owner.given_as == FORMULA else unit_label(self.owner.unit)
        options = [("", unit or _("as is")), (OTHER_UNIT, _("other unit"))]
        if self.statement.may_be_relative or self.row.basis == RELATIVE:
            options.insert(1, (RELATIVE, _("% of value")))
        return options

    @property
    def siblings(self) -> Options:
        names = [*components.names_of(self.owner.components).values(), READINGS]
        return [("", _("Nothing")), *((name, name) for name in names if name != self.name)]

    @property
    def folded(self) -> Iterator[str]:
        """What the folded options hold that changes the figures."""
        row = self.row
        if row.distribution and not self.statement.shape:
            yield str(dict(statements.DISTRIBUTIONS).get(row.distribution, ""))
        if row.dof and row.stated_as != "standard":
            yield _("%s dof") % row.dof
        if row.reliability:
            yield _("reliable to %s %%") % row.reliability
        if row.overlaps:
            yield _("same effect as “%s”") % row.overlaps


@dataclass(frozen=True)
class InputLine:
    row: InputRow
    figures: InputResult | Quantity | None
    is_used: bool
    is_in_points: bool

    @property
    def place(self) -> str:
        return f"inputs.{self.row.key}"

    @property
    def value_giver(self) -> Offer | None:
        return links.value_giver(self.row)

    @property
    def linked_value(self) -> float | None:
        giver = self.value_giver
        return fitting.value_in(self.row.unit, giver) if giver else None

    @property
    def components(self) -> list[ComponentLine]:
        names, figures = components.names_of(self.row.components), self._by_name()
        return [
            ComponentLine(
                row,
                f"{self.place}.components.{row.key}",
                names[row.key],
                self.row,
                figures.get(names[row.key]),
            )
            for row in self.row.components
        ]

    @property
    def derived(self) -> list[Figures]:
        """The components that nobody typed: the readings' scatter, or a formula's elements."""
        typed = components.names_of(self.row.components).values()
        return [each for name, each in self._by_name().items() if name not in typed]

    def _by_name(self) -> Mapping[str, Figures]:
        if isinstance(self.figures, Quantity):
            return {effect.name: effect for effect in self.figures.effects}
        return {each.name: each for each in self.figures.components} if self.figures else {}
