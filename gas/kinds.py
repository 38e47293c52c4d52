"""The gas kinds, as the laboratory's pages see them."""

from django.utils.translation import gettext_lazy as _

from gas.display import calibration, composition, properties
from gas.studies.composition import CompositionKind
from gas.studies.plain import CalibrationKind, PropertiesKind
from lab.study_kinds import MADE_UP, examples_in

KINDS = [
    CompositionKind(
        name="gas_composition",
        label=_("Gas composition"),
        task=_(
            "I have a gas chromatograph's peak areas, and want the composition or a gas method."
        ),
        examples=examples_in(
            "gas/composition_",
            MADE_UP,
            *("type_2_mean_full", "type_1_mean_full", "single_run", "by_difference_full"),
            *("bridged", "nonlinearity_corrected", "type_1_rescaled", "by_hand"),
        ),
        template="gas/results/composition.html",
        display=composition.display,
    ),
    CalibrationKind(
        name="gas_calibration",
        label=_("Calibration with reference gases"),
        task=_("I have reference gases and their responses, and want the calibration curve."),
        examples=[
            *examples_in(
                "gas/calibration_iso6143_",
                _("from ISO 6143"),
                *("example_1", "example_2_linear", "example_3_auto"),
            ),
            *examples_in("gas/calibration_", MADE_UP, "cubic_methane", "straight_line"),
        ],
        template="gas/results/calibration.html",
        display=calibration.display,
    ),
    PropertiesKind(
        name="gas_properties",
        label=_("Properties of a gas"),
        task=_(
            "I know a gas's composition, and want its calorific value, density and Wobbe index."
        ),
        examples=[
            *examples_in(
                "gas/properties_iso6976_",
                _("from ISO 6976"),
                *("example_1", "example_2", "example_3_15_15_correlated"),
            ),
            *examples_in("gas/properties_", MADE_UP, "hydrogen_blend"),
        ],
        template="gas/results/properties.html",
        display=properties.display,
    ),
]
