"""What an analysis reports: the headline, the composition and the properties."""

from collections.abc import Collection, Sequence
from decimal import Decimal

from django.utils.translation import gettext as _

from budgets.display.samples import with_factor
from gas.display.conditions import unit_text
from gas.engine.properties.result import Property
from gas.quantities import MOLE_PERCENT, GasQuantity
from gas.tables.names import standing_in
from guardband.documents import Json
from guardband.figures import written
from guardband.rounding import Rounded, round_result, shortest, significant, to_place
from lab.display import amounts
from lab.display.pieces import Cell, Headline, Table, aligned, cells, rows_of
from lab.templatetags.display import NOTHING

LEADING = "property:gross_calorific_value_volume"
DIGITS_WITHOUT_UNCERTAINTY = 7


def label_of(quantity: GasQuantity) -> str:
    return _(quantity.label) if quantity.kind == "property" else quantity.label


def in_mole_percent(title: str) -> str:
    """A column's heading, which never breaks inside the unit."""
    return amounts.heading(title, MOLE_PERCENT.replace(" ", "\u00a0"))


def is_uncertain(quantity: GasQuantity) -> bool:
    """By more than the rounding error that is left when a lone component is normalised."""
    return quantity.standard_uncertainty > abs(quantity.value) * amounts.NOISE


def components_among(quantities: Sequence[GasQuantity]) -> list[GasQuantity]:
    return [each for each in quantities if each.kind == "component"]


def headline(quantities: Sequence[GasQuantity]) -> Headline:
    """The calorific value, or else the main component."""
    main = max(components_among(quantities), key=lambda each: each.value)
    leading = next((each for each in quantities if each.key == LEADING), main)
    words = {"name": label_of(leading), "k": with_factor(leading.coverage_factor)}
    if leading is main:
        meaning = _("The mole fraction of %(name)s, with its expanded uncertainty (%(k)s).")
    else:
        meaning = _("%(name)s, with its expanded uncertainty (%(k)s).")
    return Headline(_rounded(leading).text(unit_text(leading.unit)), meaning % words)


def composition_table(
    components: Sequence[GasQuantity], undetected: Collection[str] = (), assumed: Sequence[str] = ()
) -> Table:
    rounded = [_rounded(each) for each in components]
    values = (
        _("not detected") if each.name in undetected else written(figures.value)
        for each, figures in zip(components, rounded, strict=True)
    )
    rows = rows_of(
        (each.name for each in components),
        aligned(values),
        aligned(map(_expanded, rounded)),
        aligned(map(relative_expanded, components)),
    )
    note = _meaning_of_u(components[0].coverage_factor)
    if undetected:
        note += " " + _("A component that was not detected counts as 0, with no uncertainty.")
    if assumed:
        note += " " + _("Assumed, and not measured: %s.") % ", ".join(assumed)
    columns = cells(
        in_mole_percent(_("Mole fraction")), in_mole_percent("U"), _("U, % of the value")
    )
    return Table(_("Component"), columns, rows, note)


def properties_table(quantities: Sequence[GasQuantity], found: Sequence[Property]) -> Table:
    properties = [each for each in quantities if each.kind == "property"]
    rounded = [_rounded(each) for each in properties]
    ideal = (
        "" if each.ideal_value is None else _to_the_place_of(figures.value, each.ideal_value)
        for each, figures in zip(found, rounded, strict=True)
    )
    rows = rows_of(
        map(label_of, properties),
        aligned(written(each.value) for each in rounded),
        aligned(map(_expanded, rounded)),
        [Cell(unit_text(each.unit), is_words=True) for each in properties],
        aligned(ideal),
    )
    columns = [*cells(_("Real gas"), "U"), Cell(_("Unit"), is_words=True), Cell(_("Ideal gas"))]
    return Table(_("Property"), columns, rows, _meaning_of_u(properties[0].coverage_factor))


def stand_ins(entries: Sequence[Json]) -> str:
    """Says which of a document's components count as another substance, if any do."""
    return " ".join(
        _("%(name)s counts as %(substance)s.") % {"name": name, "substance": substance}
        for name, substance in standing_in(entries).items()
    )


def relative_expanded(quantity: GasQuantity) -> str:
    """In per cent, without the sign."""
    if not (quantity.value and is_uncertain(quantity)):
        return NOTHING
    return amounts.figure(100 * quantity.expanded_uncertainty / quantity.value, 2)


def _rounded(quantity: GasQuantity) -> Rounded:
    if is_uncertain(quantity):
        return round_result(quantity.value, quantity.expanded_uncertainty)
    value = significant(shortest(quantity.value), DIGITS_WITHOUT_UNCERTAINTY)
    return Rounded(value.normalize(), Decimal(0))


def _expanded(rounded: Rounded) -> str:
    return written(rounded.uncertainty) if rounded.uncertainty else NOTHING


def _to_the_place_of(model: Decimal, number: float) -> str:
    return written(to_place(shortest(number), int(model.as_tuple().exponent)))


def _meaning_of_u(coverage_factor: float) -> str:
    meaning = _("U is the expanded uncertainty: k times the standard uncertainty, with %s.")
    return meaning % with_factor(coverage_factor)
