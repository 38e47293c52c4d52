"""A gas method's set-up, as its page lists it."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from gas.display.conditions import conditions_text
from gas.editor.nodes import ROUTES, route_of
from gas.engine.composition.component import Component
from gas.engine.composition.document import (
    NORMALISATION_LABELS,
    PROPAGATION_LABELS,
    GasCompositionDocument,
)
from gas.quantities import conditions_of
from gas.standards.used import standards_of, typed_in
from guardband.documents import Json, parse
from guardband.numbers import number_text
from lab import lineage
from lab.models import Revision
from lab.transcription import percent_text


@dataclass(frozen=True)
class Listed:
    name: str
    route: str
    detail: str


def set_up_of(revision: Revision) -> Json:
    given = revision.document
    document, conditions = parse(GasCompositionDocument, given), conditions_of(given)
    standings = lineage.standings(lineage.links_of(revision.study, revision))
    components = [
        Listed(each.name, _(ROUTES[route_of(entry)]), "; ".join(_details(each)))
        for each, entry in zip(document.components, given["components"], strict=True)
    ]
    others = [
        Listed(each.name, _("Not measured"), f"{percent_text(each.mole_fraction)} mol %")
        for each in document.other_components
    ]
    return {
        "components": components + others,
        "certificates": standards_of(revision),
        "typed": typed_in(revision),
        "changed": sorted({it.link.offer.label for it in standings if it.is_stale}),
        "normalisation": _(NORMALISATION_LABELS[document.normalisation]),
        "propagation": _(PROPAGATION_LABELS[document.propagation]),
        "conditions": conditions_text(conditions) if conditions else "",
        "allows_one_run": document.has_stated_repeatability,
    }


def _details(component: Component) -> Iterator[str]:
    if component.calibration and component.calibration.points:
        yield _("%d reference gases") % len(component.calibration.points)
    if component.working_standard:
        yield _("%s mol %% in the standard") % percent_text(
            component.working_standard.mole_fraction
        )
    if component.response_factor:
        words = {"factor": number_text(component.response_factor), "name": component.reference}
        yield _("%(factor)s against %(name)s") % words
        if component.response_factor_relative_uncertainty is None:
            yield _("default uncertainty of the %s") % component.detector
    if component.nonlinearity:
        is_applied = component.nonlinearity.apply
        yield _("corrected for non-linearity") if is_applied else _("non-linearity not corrected")
    if component.bridge:
        yield _("bridged by %s") % component.bridge
    if component.substance:
        yield _("counts as %s") % component.substance
