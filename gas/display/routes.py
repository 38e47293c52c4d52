"""How each component's peak area became a raw mole fraction."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from gas.display.reported import in_mole_percent
from gas.engine.composition.bridging import signals_of
from gas.engine.composition.component import Component, Nonlinearity
from gas.engine.composition.document import GasCompositionDocument
from gas.engine.composition.result import ComponentResult, GasCompositionResult
from gas.quantities import MOLE_PERCENT
from guardband import figures
from lab.display import amounts
from lab.display.pieces import Cell, Row, Table, aligned, cells, rows_of
from lab.templatetags.display import NOTHING

AREA_DIGITS = 6


def routes_table(document: GasCompositionDocument, result: GasCompositionResult) -> Table:
    given = {each.name: each for each in document.components}
    found = result.components
    raw = aligned([*map(_raw, found), amounts.figure(100 * result.raw_total, AREA_DIGITS)])
    rows = rows_of(
        (each.name for each in found),
        [_route(each, given.get(each.name)) for each in found],
        cells(*(amounts.figure(each.mean_response or None, AREA_DIGITS) for each in found)),
        raw[:-1],
        aligned(map(_raw_uncertainty, found)),
    )
    total = Row(_("Sum"), [*cells("", ""), raw[-1], Cell("")], "marked")
    columns = cells(_("Mean area"), in_mole_percent(_("Raw")), in_mole_percent("u"))
    note = _("u is the standard uncertainty of the raw fraction.")
    if any(each.bridge for each in document.components):
        note += " " + _("The areas of bridged components are those after bridging.")
    return Table(_("Component"), [Cell(_("Route"), is_words=True), *columns], [*rows, total], note)


def standard_table(document: GasCompositionDocument) -> Table | None:
    """The working standard as the calculation takes it, after any bridging."""
    used = [
        (each.name, each.working_standard, signal.standard)
        for each, signal in zip(
            document.measured.values(), signals_of(document).values(), strict=True
        )
        if each.working_standard and signal.standard
    ]
    if not used:
        return None
    names, certified, areas = zip(*used, strict=True)
    rows = rows_of(
        names,
        aligned(_in_per_cent(it.mole_fraction) for it in certified),
        aligned(amounts.figure(100 * it.standard_uncertainty) for it in certified),
        aligned(amounts.figure(it.value, AREA_DIGITS) for it in areas),
        aligned(amounts.figure(it.standard_uncertainty) for it in areas),
    )
    columns = cells(
        in_mole_percent(_("Certified")),
        _("Its standard uncertainty"),
        _("Mean area"),
        _("Its standard uncertainty"),
    )
    return Table(_("Component"), columns, rows)


def _in_per_cent(fraction: float) -> str:
    """With the digits that were given."""
    return amounts.beside(100 * fraction, 0.0)


def _raw(found: ComponentResult) -> str:
    if not found.detected:
        return _("not detected")
    if found.raw_mole_fraction is None:
        return NOTHING
    uncertainty = found.raw_standard_uncertainty or 0.0
    return amounts.beside(100 * found.raw_mole_fraction, 100 * uncertainty)


def _raw_uncertainty(found: ComponentResult) -> str:
    uncertainty = found.raw_standard_uncertainty
    return amounts.figure(100 * uncertainty) if uncertainty else NOTHING


def _route(found: ComponentResult, given: Component | None) -> Cell:
    words = {
        "type_1": _("Calibration curve (Type\u00a01)"),
        "type_2": _("Working standard (Type\u00a02)"),
        "indirect": _("Response factor"),
        "balance": _("By difference from 100 mol %"),
        "other": _("Given, not measured"),
    }
    details = "; ".join(_details(found, given)) if given else ""
    return Cell(words[found.route], details, is_words=True)


def _details(found: ComponentResult, given: Component) -> Iterator[str]:
    if given.working_standard and found.rescaling_factor is not None:
        factor = amounts.figure(found.rescaling_factor, AREA_DIGITS)
        yield _("rescaled by %s to the working standard") % factor
    if given.response_factor is not None:
        yield _("%(factor)s against %(reference)s, u\u00a0=\u00a0%(uncertainty)s") % {
            "factor": amounts.as_typed(given.response_factor),
            "reference": given.reference,
            "uncertainty": figures.exact_percent(given.factor_uncertainty),
        }
    if given.nonlinearity:
        yield _nonlinearity(given.nonlinearity)
    if given.bridge:
        yield _("bridged by %s") % given.bridge


def _nonlinearity(nonlinearity: Nonlinearity) -> str:
    if nonlinearity.apply:
        words = _("corrected by %s for non-linearity")
    else:
        words = _("non-linearity of %s left uncorrected")
    return words % amounts.with_unit(_in_per_cent(nonlinearity.mean_correction), MOLE_PERCENT)
