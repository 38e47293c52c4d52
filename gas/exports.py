"""The units and words of the gas kinds' results, for their downloads."""

from django.utils.functional import Promise
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from gas.engine.composition.result import SOURCE_LABELS
from gas.quantities import PROPERTY_LABELS
from guardband.documents import Json
from lab.exports.layouts import LAYOUTS, Layout, Units

UNCERTAINTIES = (
    *("standard_uncertainty", "expanded_uncertainty"),
    *("full_standard_uncertainty", "iso_standard_uncertainty"),
)
CURVE_WORDS: dict[str, str | Promise] = {
    # The same function as the coefficients, in the form that programs take.
    "curve": "",
    "candidates": _("Curves tried"),
    "points": _("Fit at the reference gases"),
    "covariance": _("Covariance of the coefficients"),
    "sample_covariance": _("Covariance of the samples"),
}
MIXTURE_WORDS: dict[str, str | Promise] = {
    "components": _("Component results"),
    "components.name": _("Component"),
    "contributions.name": _("Source"),
    "properties.name": _("Property"),
    "properties.unit": _("Unit"),
    "iso_standard_uncertainty": _("Standard uncertainty after ISO"),
    "full_standard_uncertainty": _("Standard uncertainty with all correlations"),
}


def _curve(unit: str | None) -> Units:
    contents = "value standard_uncertainty expanded_uncertainty fitted_value residual"
    per_power = gettext("%s per power of the response") % (unit or gettext("content"))
    return [
        (unit, contents),
        (per_power, "coefficients.value coefficients.standard_uncertainty"),
        (unit and gettext("response per %s") % unit, "slope slope_uncertainty"),
        (unit and f"({unit})²", "sample_covariance"),
    ]


def _mixture(result: Json) -> Units:
    fractions = "mole_fraction raw_mole_fraction raw_standard_uncertainty raw_total other_total"
    return [
        *_curve("mol/mol"),
        ("mol/mol", " ".join([fractions, *UNCERTAINTIES])),
        ("(mol/mol)²", "covariance"),
        # Each property has its unit in its row.
        ("", " ".join(f"properties.{key}" for key in ("value", *UNCERTAINTIES))),
        ("", "calibration.covariance"),
        ("°C", "combustion_temperature metering_temperature"),
        ("kPa", "pressure"),
    ]


MIXTURE_MATRICES = {"covariance": "components", "correlation": "components"}

LAYOUTS.update(
    gas_calibration=Layout(
        lambda result: _curve(result["unit"]),
        words=CURVE_WORDS,
        matrices={"covariance": "coefficients", "sample_covariance": "samples"},
        headings={
            "responses": _("Response"),
            "response_uncertainty": _("Standard uncertainty of the response"),
        },
    ),
    gas_properties=Layout(
        _mixture,
        words=MIXTURE_WORDS,
        codes={"properties.name": PROPERTY_LABELS},
        matrices=MIXTURE_MATRICES,
    ),
    gas_composition=Layout(
        _mixture,
        words={
            **{f"calibration.{key}": words for key, words in CURVE_WORDS.items()},
            **MIXTURE_WORDS,
        },
        codes={
            "properties.name": PROPERTY_LABELS,
            "contributions.name": {str(key): words for key, words in SOURCE_LABELS.items()},
        },
        matrices=MIXTURE_MATRICES | {"calibration.covariance": "coefficients"},
        side_by_side=True,
    ),
)
