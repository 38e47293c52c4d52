"""Whether a method's QC is in control now, and still supports its stated uncertainty."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from budgets.qc.charting import RECENT, rule_in_words
from budgets.qc.models import Control, Standing, row_name
from guardband import evaluate
from guardband.documents import Caution, Json
from guardband.errors import DocumentError
from guardband.figures import figure
from guardband.rounding import unit_label
from lab.method_levels import corrected, standard_uncertainty_at
from lab.models import Method


@dataclass(frozen=True)
class Health:
    """`state` is a few words, `tone` the class of their badge, and `support` a sentence
    on the stated uncertainty, unless that is among the concerns.
    """

    state: str
    tone: str
    concerns: tuple[Caution, ...] = ()
    support: str = ""


def concerns(method: Method) -> list[Caution]:
    controls = method.controls.select_related("standing")
    return [concern for control in controls for concern in of_control(control).concerns]


def of_control(control: Control) -> Health:
    """Judged from the control's standing, without reading its rows."""
    standing: Standing | None = getattr(control, "standing", None)
    if not control.in_use:
        return Health(_("Not in use"), "")
    if standing is None or standing.count < (1 if control.is_duplicates else 2):
        return Health(_("Too few results"), "")
    if standing.refusal:
        return Health(_("Cannot be charted"), "draft", tuple(_uncharted(standing)))
    check = _uncertainty_check(control, standing)
    support = _support(control, standing, check)
    found = list(_out_of_control(standing))
    if check and not check["supported"]:
        found.append(Caution(code="qc_uncertainty_not_supported", message=support))
    if not found:
        return Health(_("In control"), "approved", support=support)
    state = _("Out of control") if standing.signals else _("Uncertainty not supported")
    return Health(state, "failed", tuple(found), "" if found[-1].message == support else support)


def _uncharted(standing: Standing) -> Iterator[Caution]:
    # The first few results of a material may well be equal, which leaves no limits yet.
    if standing.control.is_duplicates or standing.count >= RECENT:
        message = _("The control “%(name)s” cannot be charted, so it checks nothing. %(cause)s")
        words = {"name": standing.control.name, "cause": standing.refusal}
        yield Caution(code="qc_not_charted", message=message % words)


def _out_of_control(standing: Standing) -> Iterator[Caution]:
    latest = {rule: row_name(day, run) for rule, day, run in standing.signals}
    by_row: dict[str, list[str]] = defaultdict(list)
    for rule, row in latest.items():
        by_row[row].append(rule_in_words(rule))
    if by_row:
        found = "; ".join(f"{', '.join(rules)} ({row})" for row, rules in by_row.items())
        message = _(
            "The control “%(name)s” is out of control: %(found)s. Look for the cause before "
            "results are reported."
        )
        words = {"name": standing.control.name, "found": found}
        yield Caution(code="qc_out_of_control", message=message % words)


def _uncertainty_check(control: Control, standing: Standing) -> Json | None:
    if len(standing.recent) < 2:
        return None
    if control.is_duplicates:
        document = _pairs_document(control, standing.recent)
    else:
        document = _readings_document(control, standing)
    if not (stated := document["stated_uncertainty"]):
        return None
    try:
        # The check does not use the limits, but results that are all equal would give none.
        result = evaluate({"kind": "control_chart", "standard_deviation": stated, **document})
    except DocumentError:
        return None
    check: Json = result["uncertainty_check"]
    return check


def _readings_document(control: Control, standing: Standing) -> Json:
    """Rows are as measured, but the uncertainty is that of a result corrected for bias."""
    measured = [standing.centre or 0.0, *standing.recent]
    centre, *readings = corrected(control.method, measured, control.unit) or measured
    reference = control.reference_value
    level = centre if reference is None else reference
    stated = standard_uncertainty_at(control.method, level, control.unit)
    document: Json = {"readings": readings, "stated_uncertainty": stated}
    return document if reference is None else document | {"reference_value": reference}


def _pairs_document(control: Control, pairs: list[list[float]]) -> Json:
    if control.in_per_cent:
        pairs = [[200 * value / abs(sum(pair)) for value in pair] for pair in pairs]
    stated = math.hypot(control.sampling_uncertainty or 0, control.analysis_uncertainty or 0)
    return {"pairs": pairs, "stated_uncertainty": stated}


def _support(control: Control, standing: Standing, check: Json | None) -> str:
    if check is None:
        if control.is_duplicates:
            return ""
        return _(
            "These results are not checked against the method's uncertainty: that needs an "
            "approved validation or level dependence, or a budget with one value typed for each "
            "sample; without sampling, and in a matching unit."
        )
    unit = "%" if control.is_duplicates and control.in_per_cent else unit_label(control.unit)
    words = {
        "name": control.name,
        "count": len(standing.recent),
        "observed": f"{figure(check['observed_sd'])} {unit}".strip(),
        "stated": f"{figure(check['stated_uncertainty'])} {unit}".strip(),
    }
    if control.reference_value is None:
        scatter = _("Its latest %(count)d rows give a standard deviation of %(observed)s")
    else:
        scatter = _("Its latest %(count)d rows scatter by %(observed)s about the reference value")
    if check["supported"]:
        message = _(
            "The control “%(name)s” supports the stated uncertainty. %(scatter)s, and the "
            "standard uncertainty is %(stated)s."
        )
    else:
        message = _(
            "The control “%(name)s” no longer supports the stated uncertainty. %(scatter)s, but "
            "the standard uncertainty is %(stated)s. Find the cause, or revise the uncertainty."
        )
    if not control.is_duplicates and corrected(control.method, standing.recent, control.unit):
        message += " " + _("For this check the rows are corrected for the method's bias.")
    return message % (words | {"scatter": scatter % words})
