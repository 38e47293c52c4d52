"""The units and words of the sampling kinds' results, for their downloads."""

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from guardband.documents import Json
from lab.exports.layouts import LAYOUTS, Layout, Units
from sampling.engine.duplicates.document import METHOD_NAMES

PARTS = ("between_target", "sampling", "analysis", "measurement", "total")


def _duplicates(result: Json) -> Units:
    unit = result["unit"]
    spreads = ("standard_uncertainty", "interval")
    by_method = " ".join(f"estimates.{part}.{key}" for part in PARTS for key in spreads)
    return [
        (unit, "mean value centre expanded_uncertainty interval"),
        (gettext("ln units") if result["method"] == "log" else unit, "standard_uncertainty"),
        ("; ".join(filter(None, [unit, gettext("ln units for the log method")])), by_method),
        (unit and f"({unit})²", "sum_of_squares mean_square"),
        ("", "fit_by_share"),
    ]


def _control(result: Json) -> Units:
    spreads = (
        "standard_uncertainty observed_standard_uncertainty centre_line warning_limit "
        "action_limit difference"
    )
    unit = result["unit"]
    return [(unit, "values"), (gettext("fraction") if result["relative"] else unit, spreads)]


def _theory(result: Json) -> Units:
    return [
        ("g/cm³", "constitution_factor sampling_constant"),
        ("g", "required_sample_mass"),
        ("cm", "required_particle_size"),
    ]


def _paired_bias(result: Json) -> Units:
    keys = "mean_difference standard_uncertainty intercept intercept_standard_uncertainty"
    return [(result["unit"], keys)]


LAYOUTS.update(
    duplicates=Layout(
        _duplicates,
        words={
            "counts": _("Count"),
            "counts.results": _("Results"),
            "counts.samples": _("Samples"),
            "estimates": _("Estimates by each method"),
            "estimates.name": _("Method"),
            "outliers": "",
            "routine": _("Routine results reported"),
            "routine.samples": _("Samples averaged"),
        },
        codes={"estimates.name": METHOD_NAMES, "method": METHOD_NAMES},
        upright=("estimates",),
        positions=("sample", "analysis"),
    ),
    sampling_control=Layout(_control, words={"pairs": _("Pairs judged"), "values": _("Sample")}),
    sampling_theory=Layout(_theory, words={"stages": _("Results by stage")}),
    sampling_cost=Layout(lambda result: [(result["unit"], "standard_uncertainty")]),
    paired_bias=Layout(_paired_bias, words={"count": _("Number of pairs")}),
    variogram=Layout(
        lambda result: [(result["unit"], "mean")],
        words={"lags": _("Variogram"), "variance": _("Variance, relative to the mean squared")},
        headings={"values": _("Result"), "masses": _("Mass or flow")},
    ),
)
