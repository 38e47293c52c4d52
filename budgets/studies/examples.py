"""The published worked examples that open as starting points."""

from django.utils.translation import gettext_lazy as _

from lab.study_kinds import Example

CHEMISTRY, CALIBRATION, PRINCIPLES = (
    _("chemistry"),
    _("calibration"),
    _("the GUM and its supplements"),
)

EXAMPLES = [
    Example(CHEMISTRY, "analytical/a1_cadmium_standard"),
    Example(CHEMISTRY, "analytical/a2_sodium_hydroxide"),
    Example(CHEMISTRY, "analytical/a3_hydrochloric_acid"),
    Example(CHEMISTRY, "analytical/a4_pesticide_in_bread"),
    Example(CHEMISTRY, "analytical/a5_cadmium_from_ceramics"),
    Example(CHEMISTRY, "analytical/a6_crude_fibre"),
    Example(CHEMISTRY, "analytical/a7_lead_isotope_dilution"),
    Example(CHEMISTRY, "sampling/a6_cadmium_in_soil"),
    Example(CALIBRATION, "budgets/ea402_weight_10kg"),
    Example(CALIBRATION, "budgets/ea402_resistor_10k"),
    Example(CALIBRATION, "budgets/ea402_gauge_block"),
    Example(CALIBRATION, "budgets/ea402_multimeter"),
    Example(CALIBRATION, "budgets/ea402_vernier_caliper"),
    Example(CALIBRATION, "budgets/ea402_water_meter"),
    Example(CALIBRATION, "budgets/points_voltmeter"),
    Example(PRINCIPLES, "budgets/gum_h1_end_gauge"),
    Example(PRINCIPLES, "budgets/gum_h2_impedance"),
    Example(PRINCIPLES, "budgets/jcgm101_mass_calibration"),
    Example(PRINCIPLES, "budgets/jcgm101_comparison_loss"),
]
