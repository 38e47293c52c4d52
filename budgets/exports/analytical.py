"""The units and words of the analytical kinds' results."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from guardband.documents import Json
from lab.exports.layouts import Layout, Units

REPORTED = ("value", "standard_uncertainty", "expanded_uncertainty")


def _validation(result: Json) -> Units:
    unit = result["unit"]
    spreads = (
        "precision_uncertainty repeatability_sd between_sd contribution rms difference "
        "reference_uncertainty"
    )
    return [
        (
            gettext("fraction") if result["scale"] == "relative" else unit,
            " ".join([spreads, *REPORTED]),
        ),
        (unit, " ".join(["mean pooled_sd observed_value", *(f"results.{it}" for it in REPORTED)])),
    ]


def _calibration(result: Json) -> Units:
    x, y = result["x_unit"], result["y_unit"]
    slope = gettext("%(y)s per %(x)s") % {"y": y or gettext("response"), "x": x or gettext("level")}
    return [
        (x, " ".join(["x mean_x fit_uncertainty", *REPORTED])),
        (y, "y fitted residual response intercept.value intercept.standard_uncertainty"),
        (slope if x or y else "", "slope.value slope.standard_uncertainty"),
        # Weights have a unit of their own.
        (y if result["weighting"] == "none" else "", "residual_sd"),
    ]


def _level_dependence(result: Json) -> Units:
    keys = " ".join(["constant level fitted level_range fixed_uncertainty", *REPORTED])
    return [(result["unit"], keys), (gettext("fraction"), "proportional")]


def _near_zero(result: Json) -> Units:
    keys = "observed_value value standard_uncertainty interval bound reporting_limit"
    return [(result["unit"], keys)]


def _control_chart(result: Json) -> Units:
    limits = "centre standard_deviation warning_limits action_limits"
    return [(result["unit"], f"values {limits} stated_uncertainty observed_sd")]


LAYOUTS = {
    "validation": Layout(
        _validation,
        words={
            "other": _("Other effects"),
            "between_sd": _("Standard deviation between runs"),
            "repeatability_sd": _("Repeatability standard deviation"),
            "pooled_sd": _("Pooled standard deviation"),
            "rms": _("Root mean square"),
        },
        headings={
            **dict.fromkeys(("readings", "pairs", "groups"), _("Result")),
            "groups.row": _("Run"),
            "reference_uncertainty": _("Standard uncertainty of the assigned value"),
        },
    ),
    "calibration": Layout(
        _calibration,
        words={
            "x": _("Level"),
            "y": _("Response"),
            "x_unit": "",
            "y_unit": "",
            "residuals": "",
            "mean_x": _("Weighted mean level"),
            "covariance": _("Covariance of intercept and slope"),
            "residual_sd": _("Residual standard deviation"),
            "weight_sum": _("Sum of the weights"),
        },
        headings={
            "x": _("Value of the standard"),
            "y": _("Response"),
            "readings": _("Response"),
            # The importer asks of any “weight” whether it is a mass.
            "weight": "w",
            "x_uncertainty": _("Standard uncertainty of the standard"),
        },
    ),
    "level_dependence": Layout(_level_dependence, words={"points": _("Fit at each level")}),
    "near_zero": Layout(_near_zero),
    "control_chart": Layout(
        _control_chart,
        words={
            "index": _("Point"),
            "values": _("Charted values"),
            "violations.code": _("Rule"),
            "observed_sd": _("Observed standard deviation"),
        },
        positions=("index",),
        headings=dict.fromkeys(("readings", "pairs"), _("Result")),
    ),
}
