"""The analytical kinds, as the laboratory's pages see them."""

from functools import partial

from django.utils.translation import gettext_lazy as _

from budgets.display import calibration, control_chart, level_dependence, near_zero
from budgets.display.validation import page as validation
from budgets.studies.top_down import LevelDependenceKind, ValidationKind
from lab.model_kind import ModelKind
from lab.study_kinds import MADE_UP, examples_in

EURACHEM = _("from the Eurachem guide")
NORDTEST = _("from the Nordtest handbook")
TEXTBOOK = _("from a textbook")

_examples = partial(examples_in, "analytical/")


KINDS = [
    ValidationKind(
        name="validation",
        label=_("Uncertainty from validation data"),
        task=_("I have control samples, duplicates, a reference material or proficiency tests."),
        examples=[
            *_examples(NORDTEST, "validation_nordtest_ammonium", "validation_nordtest_one_crm"),
            *_examples(
                EURACHEM,
                "a4_validation",
                "a6_collaborative_trial",
                "s7_selenium_method_comparison",
                "s7_extraction_time",
            ),
            *_examples(MADE_UP, "validation_anova"),
        ],
        template="analytical/validation.html",
        display=validation.display,
    ),
    ModelKind(
        name="calibration",
        label=_("Calibration line"),
        task=_("I have standards and their responses, and want to read samples off the line."),
        examples=[
            *_examples(EURACHEM, "a5_calibration", "e4_weighted"),
            *_examples(TEXTBOOK, "e4_given_weights"),
            *_examples(MADE_UP, "calibration_standard_addition"),
        ],
        template="analytical/calibration.html",
        display=calibration.display,
    ),
    LevelDependenceKind(
        name="level_dependence",
        label=_("Uncertainty across a range"),
        task=_("I know the uncertainty at several levels, and need it for any result."),
        examples=[
            *_examples(EURACHEM, "e5_fibre_quadrature", "e5_fibre_linear"),
            *_examples(MADE_UP, "e5_given_coefficients"),
        ],
        template="analytical/level_dependence.html",
        display=level_dependence.display,
    ),
    ModelKind(
        name="near_zero",
        label=_("Result near zero"),
        task=_("I have a result close to zero, or a purity close to 100 %, and must report it."),
        examples=_examples(
            EURACHEM, "f5_positive_observation", "f6_negative_observation", "s9_purity_classical"
        ),
        template="analytical/near_zero.html",
        display=near_zero.display,
    ),
    ModelKind(
        name="control_chart",
        label=_("Control chart"),
        task=_("I have a series of QC results, and want to know that the method is in control."),
        examples=_examples(
            MADE_UP,
            "control_chart_stable",
            "control_chart_rules",
            "control_chart_duplicates",
            "control_chart_proficiency",
        ),
        template="analytical/control_chart.html",
        display=control_chart.display,
    ),
]
