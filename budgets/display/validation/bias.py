"""What a validation found of bias, and what is done about it, in plain words."""

from typing import Literal

import numpy as np
from django.utils.translation import gettext as _

from budgets.display.validation.scale import scale_of, size
from budgets.engine.validation.result import BiasResult, ValidationResult
from lab.charts.layers import Colour, Dash, Layer, Limit, Points, Scale, Segments
from lab.charts.plot import CROWD, Plot, plot
from lab.display import amounts
from lab.display.pieces import Verdict

LOW = 170


def finding(result: ValidationResult) -> Verdict:
    bias = result.bias
    if bias is None:
        return _unstudied(result)
    uncertainty = bias.uncertainty_of_value(result.scale == "relative")
    words = {"bias": size(result, bias.value), "u": size(result, uncertainty)}
    if bias.rms is not None:
        detail = _(
            "Their mean is %(bias)s, and the assigned values have a standard uncertainty of %(u)s. "
            "Rounds differ in material, so there is no test of significance."
        )
        headline = _("Differences from the assigned values are typically %s (root mean square).")
        return Verdict("info", headline % size(result, bias.rms), detail % words)
    detail = _("The bias is %(bias)s, with a standard uncertainty of %(u)s.") % words
    detail += " " + t_test(bias.t, bias.t_critical)
    if not bias.significant:
        return Verdict("success", _("No significant bias."), detail)
    tone: Literal["info", "warning"] = "info" if bias.treatment == "correct" else "warning"
    if bias.value > 0:
        return Verdict(tone, _("As measured, results are significantly high."), detail)
    return Verdict(tone, _("As measured, results are significantly low."), detail)


def _unstudied(result: ValidationResult) -> Verdict:
    if any(item.method == "collaborative" for item in (*result.precision, *result.other)):
        detail = _(
            "The trial's reproducibility takes in how laboratories differ, but not a bias of the "
            "method that they all share."
        )
        return Verdict("info", _("No separate study of bias."), detail)
    detail = _("Add a reference material, proficiency tests or a comparison of methods.")
    return Verdict("warning", _("Bias has not been studied."), detail)


def t_test(t: float | None, critical: float | None) -> str:
    if t is None or critical is None:
        return ""
    digits = amounts.digits_apart(t, critical, amounts.figure)
    words = {"t": amounts.figure(t, digits), "critical": amounts.figure(critical, digits)}
    return _("t = %(t)s, and from %(critical)s it is significant at 95 %%.") % words


def treatment(result: ValidationResult, bias: BiasResult) -> str:
    words = {"part": size(result, bias.contribution)}
    if bias.treatment == "include":
        text = _(
            "Results are not corrected. The bias and its uncertainty are both counted, and "
            "together contribute %(part)s."
        )
    elif bias.treatment == "report":
        text = _(
            "Results are not corrected, and the bias must be reported beside them. Only its "
            "uncertainty is counted: %(part)s."
        )
    elif result.scale == "relative":
        words["by"] = amounts.beside(1 + bias.value, bias.standard_uncertainty)
        text = _(
            "Results are corrected: each is divided by %(by)s. Only the uncertainty of that "
            "correction is counted: %(part)s."
        )
    else:
        words["by"] = size(result, bias.value)
        text = _(
            "Results are corrected: the bias, %(by)s, is subtracted from each. Only the "
            "uncertainty of that correction is counted: %(part)s."
        )
    return text % words


def rounds_chart(result: ValidationResult, bias: BiasResult) -> Plot | None:
    times, unit = scale_of(result)
    rounds = bias.rounds or []
    numbers = np.arange(1.0, len(rounds) + 1)
    heights = np.array([it.difference for it in rounds]) * times
    reach = np.array([it.reference_uncertainty for it in rounds]) * times
    layers: list[Layer] = [
        Limit(_("No bias"), 0.0),
        Limit(_("Mean"), bias.value * times, Colour.DARK, Dash.DOTTED),
        Points("", numbers, heights),
    ]
    if reach.any() and len(rounds) <= CROWD:
        label = _("± standard uncertainty of the assigned value")
        layers.insert(0, Segments(label, numbers, heights - reach, numbers, heights + reach))
    return plot(
        _("The difference from the assigned value in each round"),
        Scale(_("Round"), whole=True),
        Scale(_("Result minus assigned value"), unit),
        layers,
        LOW,
    )
