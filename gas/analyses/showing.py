"""An analysis as its pages and its PDF show it."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from gas.analyses.documents import Responses
from gas.analyses.recomputing import recompute
from gas.display import composition
from gas.display.conditions import conditions_text, unit_text
from gas.models import Analysis
from gas.quantities import GasQuantity, conditions_of, quantities_of
from guardband.documents import Json
from guardband.numbers import number_text
from guardband.rounding import round_result

# The warnings that set one analysis apart. The others come with every analysis of its method.
ALARMS = {
    "standard_expired": _("Standard expired"),
    "standard_not_yet_certified": _("Standard not yet certified"),
    "standard_recertified": _("Standard recertified"),
    "source_changed": _("Method out of date"),
    "standard_drift": _("Standard drifted"),
    "raw_total": _("Raw total"),
    "far_from_standard": _("Far from the standard"),
    "extrapolation": _("Outside the calibration"),
    "not_detected": _("Not detected"),
    "missing_peak": _("Missing peak"),
    "no_scatter": _("No scatter"),
    "few_runs": _("Few runs"),
    "many_runs": _("Many runs"),
}


@dataclass(frozen=True)
class Headline:
    """What a list says of an analysis."""

    calorific_value: str
    wobbe_index: str
    raw_total: float | None
    alarms: list[str]
    other_warnings: int


def headline(analysis: Analysis) -> Headline:
    texts = {
        each.name: stated(each)
        for each in analysis.quantities
        if each.kind == "property" and each.name.startswith("gross")
    }
    codes = [caution.code for caution in analysis.cautions]
    return Headline(
        texts.get("gross_calorific_value_volume", ""),
        texts.get("gross_wobbe_index", ""),
        _whole_raw_total(analysis),
        [str(label) for code, label in ALARMS.items() if code in codes],
        sum(code not in ALARMS for code in codes),
    )


def _whole_raw_total(analysis: Analysis) -> float | None:
    """With the other components, as it is judged. By difference there is none to judge."""
    study = analysis.revision.document
    others = sum(each["mole_fraction"] for each in study.get("other_components") or [])
    return None if study.get("normalisation") == "by_difference" else analysis.raw_total + others


def reference_conditions(analyses: Iterable[Analysis]) -> list[tuple[str, list[str]]]:
    """The conditions that a list's figures hold at, each with the methods that use them."""
    users: dict[str, set[Analysis]] = defaultdict(set)
    for analysis in analyses:
        if conditions := conditions_of(analysis.revision.document):
            users[conditions_text(conditions)].add(analysis)
    return [(text, sorted({it.method.name for it in used})) for text, used in users.items()]


def stated(quantity: GasQuantity) -> str:
    rounded = round_result(quantity.value, quantity.expanded_uncertainty)
    return rounded.text(unit_text(quantity.unit))


def result_context(analysis: Analysis, result: Json) -> Json:
    """For gas/results/composition.html, with the warnings on the working standard too."""
    return composition.display(analysis.document, result | {"warnings": analysis.warnings})


def stored_context(analysis: Analysis) -> Json:
    recomputed = recompute(analysis)
    context: Json = {"analysis": analysis, "recomputed": recomputed}
    if recomputed.result:
        context |= result_context(analysis, recomputed.result)
    if not recomputed.agrees:
        now = quantities_of(recomputed.result) if recomputed.result else []
        texts = {each.key: stated(each) for each in now}
        context["compared"] = [
            (each, stated(each), texts.get(each.key)) for each in analysis.quantities
        ]
    return context


def table_text(responses: Responses | None) -> str:
    """Cells as a spreadsheet would paste them, a run in each column."""
    if not responses:
        return ""
    count = max(map(len, responses.values()))
    rows = [["Component", *(f"Run {number + 1}" for number in range(count))]]
    rows += [[name, *map(_unmistakable, runs)] for name, runs in responses.items()]
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(rows)
    return text.getvalue()


def _unmistakable(response: float) -> str:
    """921.284 could be read as 921 284, but 921.2840 cannot."""
    text = number_text(response)
    return f"{text}0" if re.fullmatch(r"\d{1,3}\.\d{3}", text) else text
