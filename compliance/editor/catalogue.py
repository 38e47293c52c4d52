"""The records that a report's rows choose from, loaded once for a request."""

from collections.abc import Callable, Iterable
from functools import cache, cached_property
from typing import TypeVar

from django.db.models import F

from budgets.studies.study_points import StudyPoint, points_of
from compliance.content import Pin, SampleInput
from compliance.editor.sheet import ReportSheet
from compliance.models import DecisionRule, Limit, Specification
from gas.models import Analysis
from lab import method_sampling
from lab.models import Client, Equipment, Method, Revision
from lab.models.links import linked_values
from lab.study_kinds import SamplingFigures

Owned = TypeVar("Owned", Limit, DecisionRule)


class Catalogue:
    """Records are keyed by their ids as text, as a sheet holds them."""

    def __init__(self) -> None:
        self._revisions: dict[int, Revision] = {}
        self._pins: dict[int, Pin] = {}
        self._figures: dict[int, SamplingFigures] = {}

    @cached_property
    def clients(self) -> dict[str, Client]:
        return {str(each.pk): each for each in Client.objects.all()}

    @cached_property
    def methods(self) -> dict[str, Method]:
        methods = Method.objects.annotate(study_kind=F("revision__study__kind"))
        return {str(each.pk): each for each in methods}

    def methods_for(self, sheet: ReportSheet) -> dict[str, Method]:
        """Those that a row of this type of report can use."""
        return {
            key: it
            for key, it in self.methods.items()
            if it.revision_id
            and bool(it.indication_input) == sheet.is_calibration
            and not it.gives_several_results
        }

    @cached_property
    def limits(self) -> dict[str, Limit]:
        lines = Limit.objects.select_related("specification").defer("specification__wording")
        return {str(each.pk): each for each in lines.order_by("specification__name", "position")}

    @cached_property
    def specifications(self) -> dict[str, Specification]:
        return {str(each.specification_id): each.specification for each in self.limits.values()}

    def limits_of(self, specification: str) -> list[Limit]:
        return [it for it in self.limits.values() if str(it.specification_id) == specification]

    @cached_property
    def analysis(self) -> Callable[[str], Analysis | None]:
        return cache(_analysis)

    @cached_property
    def rules(self) -> dict[str, DecisionRule]:
        return {str(each.pk): each for each in DecisionRule.objects.all()}

    @cached_property
    def equipment(self) -> dict[str, Equipment]:
        return {str(each.pk): each for each in Equipment.objects.prefetch_related("calibrations")}

    @cached_property
    def points(self) -> Callable[[int], dict[str, StudyPoint]]:
        """A revision's points, by name."""
        return cache(lambda pk: points_of(self.revision(pk).document))

    def revision(self, pk: int) -> Revision:
        if pk not in self._revisions:
            self._revisions[pk] = Revision.objects.get(pk=pk)
        return self._revisions[pk]

    @cached_property
    def linked_values(self) -> Callable[[int], dict[str, str]]:
        return cache(linked_values)

    def sampling_figures(self, revision: Revision) -> SamplingFigures:
        if revision.pk not in self._figures:
            figures = method_sampling.figures_of(revision)
            assert figures
            self._figures[revision.pk] = figures
        return self._figures[revision.pk]

    def limit_for_point(self, chosen: str, point: str, chosen_for: str) -> str:
        """The limit for a new point, given the one that was chosen for another."""
        if not (limit := self.limits.get(chosen)):
            return ""
        lines = [it for it in self.limits.values() if it.specification_id == limit.specification_id]
        own = [str(it.pk) for it in lines if point and it.is_for(point)]
        if len(own) == 1:
            return own[0]
        return "" if own or (chosen_for and limit.is_for(chosen_for)) else chosen

    def pin_of(self, chosen: str) -> Pin | None:
        """The method as it is set up now; nothing if it has no approved study."""
        method = self.methods.get(chosen)
        if not (method and method.revision_id) or method.gives_several_results:
            return None
        if method.pk not in self._pins:
            method.revision = self.revision(method.revision_id)
            added = method.sampling_revision_id
            self._pins[method.pk] = Pin(
                method=method.pk,
                measurand=method.measurand,
                revision=method.revision_id,
                revision_name=str(method.revision),
                symbol=method.symbol,
                inputs=[
                    SampleInput.model_validate(each, from_attributes=True)
                    for each in method.sample_inputs
                ],
                sampling=method.sampling,
                sampling_revision=added,
                sampling_revision_name=str(self.revision(added)) if added else "",
                quantification_limit=method.quantification_limit_in_result_unit(),
                cannot_be_negative=method.cannot_be_negative,
                reference_input=method.reference_input,
                indication_input=method.indication_input,
            )
        return self._pins[method.pk]


def _analysis(chosen: str) -> Analysis | None:
    if not (chosen.isascii() and chosen.isdecimal() and len(chosen) < 18):
        return None
    found = Analysis.objects.select_related("method", "revision").defer("revision__result")
    return found.filter(pk=chosen).first()


def owner_of(record: Limit | DecisionRule) -> str:
    """The id of the client whose own it is, or nothing if any report may use it."""
    client = record.specification.client_id if isinstance(record, Limit) else record.client_id
    return str(client or "")


def open_to(client: str, records: Iterable[Owned]) -> list[Owned]:
    return [each for each in records if owner_of(each) in ("", client)]


def only_choice(client: str, records: Iterable[Owned]) -> str:
    """The id of the one that fits, if there is just one. A client's own come before the rest."""
    allowed = open_to(client, records)
    fitting = [each for each in allowed if owner_of(each)] or allowed
    return str(fitting[0].pk) if len(fitting) == 1 else ""
