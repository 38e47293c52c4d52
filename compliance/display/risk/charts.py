"""The pictures of a risk study: risks against the guard band, and the items against the limits."""

from collections.abc import Iterator, Sequence

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from compliance.engine.risk.document import RiskDocument
from compliance.engine.risk.inspection import Inspection
from compliance.engine.risk.populations import Gamma, conforms
from compliance.engine.risk.quadrature import Places
from compliance.engine.risk.result import RiskResult
from compliance.engine.risk.statements import SMALLEST_SHARE
from guardband.rounding import unit_label
from lab.charts.layers import (
    Array,
    Band,
    Colour,
    Dash,
    Layer,
    Limit,
    Line,
    Points,
    Scale,
    Shape,
)
from lab.charts.plot import Plot, plot

BANDS_DRAWN, VALUES_DRAWN = 33, 150
# The curves run to this many u, or this far past the study's own band.
USUAL_REACH, PAST_THE_BAND = 3, 1.4
# A risk falls without end, so its curve is left this far under the least that is marked.
DEPTH = 30
DEVIATIONS_DRAWN = 4
# Any lower, in per cent of the height, an area is only its own outline.
FAINTEST = 0.05
HEIGHT = 250


def inwards(stated: RiskDocument) -> int:
    return -1 if stated.rule.type == "guarded_rejection" else 1


def risks_chart(stated: RiskDocument, result: RiskResult, inspection: Inspection) -> Plot | None:
    way, band, target = inwards(stated), result.guard_band, stated.rule.target
    widest = max(USUAL_REACH * inspection.uncertainty, PAST_THE_BAND * (band or 0))
    if way > 0:
        widest = min(widest, inspection.half_width)
    bands = np.union1d(np.linspace(0, widest, BANDS_DRAWN), [band or 0])
    shares = [inspection.shares(way * float(each)) for each in bands]
    consumer = 100 * np.array([each.consumer_risk for each in shares])
    producer = 100 * np.array([each.producer_risk for each in shares])
    own = 100 * np.array([result.consumer_risk, result.producer_risk])
    marked = [*own, consumer[0], producer[0], *([100 * target[1]] if target else [])]
    floor = min((at for at in marked if at > 100 * SMALLEST_SHARE), default=0) / DEPTH
    layers: list[Layer] = [
        Line(_("Consumer's risk"), *_above(floor, bands, consumer), Colour.BAD, width=2),
        Line(_("Producer's risk"), *_above(floor, bands, producer), Colour.CAUTION, Dash.DASHED, 2),
    ]
    if target:
        layers.append(Limit(_("Target"), 100 * target[1], Colour.DARK, Dash.DOTTED))
    if band is not None:
        label = _("The band found") if target else _("This rule")
        layers.append(Points(label, *_above(floor, np.full(2, band), own), Shape.DIAMOND))
    title = _("Guard band inside the limits") if way > 0 else _("Guard band outside the limits")
    return plot(
        _("The consumer's and the producer's risk against the guard band"),
        Scale(title, unit_label(result.unit)),
        Scale(_("Share of all items"), "%", from_zero=True, logarithmic=True),
        layers,
        HEIGHT,
    )


def _above(floor: float, bands: Array, risks: Array) -> tuple[Array, Array]:
    return bands[risks >= floor], risks[risks >= floor]


def items_chart(stated: RiskDocument, result: RiskResult, inspection: Inspection) -> Plot | None:
    limits = [limit.value for limit in inspection.limits.limits]
    ends = result.acceptance_limits
    accepted = list(ends.model_dump(exclude_none=True).values()) if ends else []
    values = _values(inspection, [*limits, *accepted])
    places = Places(0.0, values)
    density = inspection.population.density(places)
    if not density.any():
        return None
    heights, band = 100 * (density / density.max()), result.guard_band
    inset = inspection.half_width if band is None else inwards(stated) * band
    passes, fails = inspection.chances(places, inset)
    inside, ground = conforms(places, inspection.limits), np.zeros(values.size)
    layers: list[Layer] = [
        Band(_("All items"), values, ground, heights),
        *_area(_("Wrongly rejected (inside)"), values, heights * fails, inside, Colour.CAUTION),
        *_area(_("Wrongly accepted (outside)"), values, heights * passes, ~inside, Colour.BAD),
        *_uprights(_("Specification limit"), limits, Dash.SOLID),
        *_uprights(_("Acceptance limit"), accepted if band else [], Dash.DASHED),
    ]
    return plot(
        _("How the items' true values lie against the limits, and which are wrongly judged"),
        Scale(_("True value"), unit_label(result.unit)),
        Scale(_("How common a value is"), _("% of the commonest drawn"), from_zero=True),
        layers,
    )


def _values(inspection: Inspection, lines: Sequence[float]) -> Array:
    """Close together over the items and about each line, and on both sides of a limit."""
    population, near = inspection.population, np.linspace(-1, 1, VALUES_DRAWN)
    bulk = population.mean + DEVIATIONS_DRAWN * population.deviation * near
    margin = min(population.deviation, 2 * inspection.uncertainty)
    low, high = min(bulk[0], min(lines) - margin), max(bulk[-1], max(lines) + margin)
    about = [at + DEVIATIONS_DRAWN * inspection.uncertainty * near[::4] for at in lines]
    sides = [np.nextafter(lines, way) for way in (-np.inf, np.inf)]
    values = np.unique(np.concatenate([bulk, np.linspace(low, high, VALUES_DRAWN), *about, *sides]))
    if isinstance(population, Gamma):
        # Its density may be infinite at zero, which no picture can show.
        low = max(low, (bulk[1] - bulk[0]) / 2)
    return values[(values >= low) & (values <= high)]


def _area(
    label: str, x: Array, y: Array, where: NDArray[np.bool_], colour: Colour
) -> Iterator[Band]:
    """One band for each unbroken stretch, of which the first names them all."""
    where = where & (y >= FAINTEST)
    stretches = np.split(np.arange(x.size), np.flatnonzero(np.diff(where)) + 1)
    for number, at in enumerate(each for each in stretches if where[each[0]]):
        yield Band("" if number else label, x[at], np.zeros(at.size), y[at], colour)


def _uprights(label: str, places: Sequence[float], dash: Dash) -> Iterator[Line]:
    for number, at in enumerate(places):
        yield Line("" if number else label, [at, at], [0, 100], dash=dash)
