"""Checking analyses against what the audit trail says of them."""

from gas.models import Analysis
from lab.trail.evidence import Check, entries, named_by, noted


def checks() -> list[Check]:
    on_record = named_by(entries("analysis"))
    return [Check("gas analysis record", Analysis.objects.all(), _analysis, on_record)]


def _analysis(analysis: Analysis) -> str:
    history = entries("analysis", record_id=analysis.pk)
    if noted(history, "content_hash") != [analysis.content_hash]:
        return "its content is not what the trail says was entered"
    if analysis.is_void != history.filter(action="voided").exists():
        return "it and the trail disagree on whether it is void"
    return ""
