"""What an analysis's uncertainties are made of, and how the two propagations compare."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from gas.display.conditions import unit_text
from gas.display.reported import is_uncertain, label_of, relative_expanded
from gas.engine.composition.result import (
    SOURCE_LABELS,
    AnalysedProperty,
    ComponentResult,
    GasCompositionResult,
)
from gas.quantities import MOLE_PERCENT, GasQuantity
from guardband import figures
from lab.charts.stacks import Source, Stacks, Texture, stack
from lab.display import amounts
from lab.display.pieces import Table, Verdict, aligned, cells, rows_of
from lab.templatetags.display import NOTHING

COMPARED_PROPERTIES = ("gross_calorific_value_volume", "relative_density", "gross_wobbe_index")


@dataclass(frozen=True)
class MakeUp:
    bars: Stacks
    table: Table


@dataclass(frozen=True)
class Propagations:
    verdict: Verdict
    table: Table


@dataclass(frozen=True)
class _Pair:
    """A quantity's standard uncertainty by each propagation."""

    label: str
    full: float
    iso: float

    @property
    def ratio(self) -> float | None:
        return self.full / self.iso if self.iso > self.full * amounts.NOISE else None


def make_up(result: GasCompositionResult, components: Sequence[GasQuantity]) -> MakeUp | None:
    sources = {
        name: Source(_(label), texture)
        for (name, label), texture in zip(SOURCE_LABELS.items(), Texture, strict=True)
    }
    shares = {
        quantity: {sources[it.name]: it.variance_share for it in found.contributions}
        for quantity, found in zip(components, result.components, strict=True)
        if found.contributions and is_uncertain(quantity)
    }
    if not shares:
        return None
    bars = Stacks([stack(it.name, _size(it), own) for it, own in shares.items()])
    present = [it for it in sources.values() if any(own[it] for own in shares.values())]
    columns = [
        cells(*(figures.share(own[source]) if own[source] else NOTHING for own in shares.values()))
        for source in present
    ]
    headings = cells(*(source.label for source in present))
    rows = rows_of((it.name for it in shares), *columns)
    return MakeUp(bars, Table(_("Component"), headings, rows))


def _size(quantity: GasQuantity) -> str:
    return amounts.with_unit(relative_expanded(quantity), "%") if quantity.value else NOTHING


def propagations(
    result: GasCompositionResult, quantities: Sequence[GasQuantity]
) -> Propagations | None:
    found: list[ComponentResult | AnalysedProperty] = [
        *result.components,
        *(result.properties or []),
    ]
    pairs = {
        quantity: _pair(quantity, own)
        for quantity, own in zip(quantities, found, strict=True)
        if _is_compared(quantity, own) and is_uncertain(quantity)
    }
    if not pairs:
        return None
    ratios = [pair.ratio for it, pair in pairs.items() if it.kind == "component" and pair.ratio]
    return Propagations(_verdict(result, ratios), _table(result, list(pairs.values())))


def _is_compared(quantity: GasQuantity, found: ComponentResult | AnalysedProperty) -> bool:
    if isinstance(found, ComponentResult):
        return found.route != "other"
    return quantity.name in COMPARED_PROPERTIES


def _pair(quantity: GasQuantity, found: ComponentResult | AnalysedProperty) -> _Pair:
    full, iso = found.full_standard_uncertainty, found.iso_standard_uncertainty
    if quantity.kind == "component":
        return _Pair(quantity.name, 100 * full, 100 * iso)
    return _Pair(amounts.heading(label_of(quantity), unit_text(quantity.unit)), full, iso)


def _verdict(result: GasCompositionResult, ratios: Sequence[float]) -> Verdict:
    if result.propagation == "full":
        headline = _("The uncertainties reported are by full propagation.")
    else:
        headline = _("The uncertainties reported are by the equations of ISO 6974-2.")
    if not ratios:
        return Verdict("info", headline)
    low, high = _ratio(min(ratios)), _ratio(max(ratios))
    detail = _("For the components, full propagation gives %s times what those equations give.")
    if result.propagation == "full":
        detail = _("For the components, it gives %s times what the equations of ISO 6974-2 give.")
    return Verdict("info", headline, detail % (low if low == high else amounts.span(low, high)))


def _ratio(ratio: float | None) -> str:
    return NOTHING if ratio is None else figures.figure_beside(ratio, 1.0)


def _table(result: GasCompositionResult, pairs: Sequence[_Pair]) -> Table:
    headings = {"full": _("Full propagation"), "iso_6974": _("ISO 6974-2")}
    headings[result.propagation] = _("%s, in use") % headings[result.propagation]
    rows = rows_of(
        (it.label for it in pairs),
        aligned(amounts.figure(it.full) for it in pairs),
        aligned(amounts.figure(it.iso) for it in pairs),
        cells(*(_ratio(it.ratio) for it in pairs)),
    )
    note = _("These are standard uncertainties. Those of the components are in %s.") % MOLE_PERCENT
    return Table(_("Uncertainty of"), cells(*headings.values(), _("Ratio")), rows, note)
