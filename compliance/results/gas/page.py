"""What the report editor shows of an item's gas analysis."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from compliance.content import GasAnalysis, Line
from compliance.editor.catalogue import Catalogue, open_to
from compliance.editor.options import Options, keeping
from compliance.editor.reading import Reading
from compliance.editor.sheet import ItemSheet, RowSheet
from gas.analyses.documents import KIND
from gas.models import Analysis
from gas.quantities import PROPERTY_LABELS
from lab.models import Method

MOST_ANALYSES = 100


@dataclass
class GasChoices:
    catalogue: Catalogue
    client: str

    @cached_property
    def is_offered(self) -> bool:
        gas_methods = Method.objects.filter(revision__study__kind=KIND)
        return gas_methods.exists() or Analysis.objects.exists()

    @cached_property
    def analyses(self) -> Options:
        """The latest. An older one is put on a report from its own page."""
        latest = Analysis.objects.filter(is_void=False).select_related("method")
        found = latest.order_by("-analysed_at", "-id")[:MOST_ANALYSES]
        return [("", _("Choose…")), *((str(each.pk), str(each)) for each in found)]

    @cached_property
    def specifications(self) -> Options:
        allowed = open_to(self.client, self.catalogue.limits.values())
        named = {str(each.specification_id): each.specification.name for each in allowed}
        return [("", _("None")), *named.items()]


@dataclass(frozen=True)
class GasRowView:
    place: str
    kind: str
    label: str
    line: Line | None
    problem: str
    limits: Options
    rules: Options


@dataclass(frozen=True)
class GasView:
    place: str
    analyses: Options
    specifications: Options
    analysis: Analysis | None
    taken: GasAnalysis | None
    rows: list[GasRowView]
    has_unlisted: bool


def gas_view(
    reading: Reading, choices: GasChoices, rules: Options, place: str, item: ItemSheet
) -> GasView | None:
    if not (gas := item.gas):
        return None
    catalogue, taken = reading.catalogue, reading.gases.get(item.key)
    analysis, rows = catalogue.analysis(gas.analysis), [it for it in item.rows if it.quantity]
    specification = catalogue.specifications.get(gas.specification)
    limits = [(str(it.pk), str(it)) for it in catalogue.limits_of(gas.specification)]

    def row_view(row: RowSheet) -> GasRowView:
        kind, _colon, name = row.quantity.partition(":")
        own = f"{place}.rows.{row.key}"
        offered = [("", _("No limit")), *limits] if limits or row.limit else []
        return GasRowView(
            place=own,
            kind=kind,
            label=_(PROPERTY_LABELS.get(name, name)) if kind == "property" else name,
            line=reading.lines.get(row.key),
            problem=reading.findings.errors.get(own, ""),
            limits=offered and keeping(offered, row.limit, catalogue.limits.get(row.limit)),
            rules=keeping(rules, row.rule, catalogue.rules.get(row.rule)) if row.limit else [],
        )

    return GasView(
        place=f"{place}.gas",
        analyses=keeping(choices.analyses, gas.analysis, analysis),
        specifications=keeping(choices.specifications, gas.specification, specification),
        analysis=analysis,
        taken=taken,
        rows=[row_view(row) for row in rows] if taken else [],
        has_unlisted=len(rows) < len(gas.offered),
    )
