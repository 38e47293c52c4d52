"""Keeping an item's rows in step with its gas analysis, specification and decision rule."""

from contextlib import suppress

from django.utils import timezone

from compliance.editor.catalogue import Catalogue, only_choice
from compliance.editor.sheet import GasSheet, ItemSheet, ReportSheet, RowSheet
from compliance.results.gas.limits import only_limit_for
from compliance.results.gas.source import GasSource
from gas.models import Analysis
from guardband.errors import DocumentError

CHOICES = ("analysis", "specification", "rule")


def add_analysis(item: ItemSheet) -> None:
    """A row that has no method yet makes way."""
    item.gas = item.gas or GasSheet()
    item.rows = [row for row in item.rows if row.method or row.quantity or row.limit]


def remove_analysis(item: ItemSheet) -> None:
    item.gas = None


def list_all(item: ItemSheet) -> None:
    if item.gas:
        item.gas.offered = []


def like(item: ItemSheet) -> tuple[GasSheet | None, list[RowSheet]]:
    """The same results and limits, for another analysis."""
    if not item.gas:
        return None, []
    followed = item.gas.followed | {"analysis": ""}
    gas = item.gas.model_copy(update={"analysis": "", "followed": followed}, deep=True)
    kept = {"quantity", "limit", "rule"}
    return gas, [RowSheet(**row.model_dump(include=kept)) for row in item.rows if row.quantity]


def source_of(gas: GasSheet, catalogue: Catalogue) -> GasSource | None:
    """The properties are at the specification's reference conditions, if it states any."""
    if not (analysis := catalogue.analysis(gas.analysis)):
        return None
    specification = catalogue.specifications.get(gas.specification)
    return GasSource.of(analysis, specification.conditions if specification else None)


def follow(report: ReportSheet, item: ItemSheet, catalogue: Catalogue) -> None:
    if not (gas := item.gas):
        item.rows = [row for row in item.rows if not row.quantity]
        return
    if (
        gas.specification
        and not gas.rule
        and gas.specification != gas.followed.get("specification")
    ):
        gas.rule = only_choice(report.client, catalogue.rules.values())
    # An analysis that cannot be worked out is refused when the sheet is read.
    with suppress(DocumentError):
        if source := source_of(gas, catalogue):
            if gas.analysis != gas.followed.get("analysis"):
                before = catalogue.analysis(gas.followed.get("analysis", ""))
                take_particulars(report, item, source.analysis, before)
            follow_rows(item, source, catalogue)


def take_particulars(
    report: ReportSheet, item: ItemSheet, analysis: Analysis, before: Analysis | None
) -> None:
    """Fills what is blank, or still as the analysis `before` had it."""
    if item.identifier.strip() in ("", before.sample if before else ""):
        item.identifier = analysis.sample
    is_alone = len(report.items) == 1 and not report.tested_to.strip()
    if report.tested_from.strip() in ("", _day(before) if before and is_alone else ""):
        report.tested_from = _day(analysis)


def follow_rows(item: ItemSheet, source: GasSource, catalogue: Catalogue) -> None:
    """A result that was taken off the list stays off it."""
    gas = item.gas
    assert gas
    listed = {row.quantity: row for row in item.rows if row.quantity}
    limits, rows = catalogue.limits_of(gas.specification), []
    for key, quantity in source.quantities.items():
        if key in gas.offered and key not in listed:
            continue
        row = listed.get(key) or RowSheet(quantity=key)
        if key not in listed or gas.specification != gas.followed.get("specification", ""):
            limit = None if source.why_not_judged(quantity) else only_limit_for(quantity, limits)
            row.limit = str(limit.pk) if limit else ""
        if not row.rule or gas.rule != gas.followed.get("rule", ""):
            row.rule = gas.rule
        rows.append(row)
    item.rows = rows + [row for row in item.rows if not row.quantity]
    gas.offered, gas.followed = list(source.quantities), gas.model_dump(include=set(CHOICES))


def _day(analysis: Analysis) -> str:
    return timezone.localdate(analysis.analysed_at).isoformat()
