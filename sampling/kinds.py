"""The sampling kinds, as the laboratory's pages see them."""

from functools import partial

from django.utils.translation import gettext_lazy as _

from lab.model_kind import ModelKind
from lab.study_kinds import MADE_UP, examples_in
from sampling.display import control, cost, paired_bias, theory, variogram
from sampling.display.duplicates import page as duplicates
from sampling.studies.duplicates import DuplicatesKind

PUBLISHED = _("from the Eurachem guide")
DESIGNS = _("other designs")

_examples = partial(examples_in, "sampling/")


KINDS = [
    DuplicatesKind(
        name="duplicates",
        label=_("Duplicate samples"),
        task=_("I have duplicate samples from several targets."),
        examples=[
            *_examples(
                PUBLISHED,
                "a1_lettuce_robust",
                "a1_lettuce_classical",
                "a2_lead_robust_with_bias",
                "a2_lead_uncertainty_factor",
                "a3_iron_relative_range",
                "a4_vitamin_a_40g",
            ),
            *_examples(
                DESIGNS,
                "d_unbalanced_design",
                "d_simplified_with_laboratory",
                "collaborative_trial",
            ),
        ],
        template="sampling/duplicates.html",
        display=duplicates.display,
        runs_as_job=True,
    ),
    ModelKind(
        name="sampling_control",
        label=_("Sampling quality control"),
        task=_("I take routine duplicates, and want to know that sampling is still in control."),
        examples=[
            *_examples(PUBLISHED, "a4_vitamin_a_control_chart"),
            *_examples(MADE_UP, "control_split_samples"),
        ],
        template="sampling/sampling_control.html",
        display=control.display,
    ),
    ModelKind(
        name="sampling_theory",
        label=_("Sampling theory"),
        task=_("I know the material's particles, and want to know how large a sample to take."),
        examples=[
            *_examples(PUBLISHED, "a5_enzyme_in_feed"),
            *_examples(MADE_UP, "theory_liberation_and_counts"),
        ],
        template="sampling/sampling_theory.html",
        display=theory.display,
    ),
    ModelKind(
        name="sampling_cost",
        label=_("Cost of sampling and analysis"),
        task=_("I know what sampling and analysis cost, and want to spend the money best."),
        examples=[
            *_examples(PUBLISHED, "e_lettuce_more_heads", "e_butter_sample_mass"),
            *_examples(MADE_UP, "cost_optimal_uncertainty", "cost_balance_10_and_1"),
        ],
        template="sampling/sampling_cost.html",
        display=cost.display,
    ),
    ModelKind(
        name="paired_bias",
        label=_("Bias from paired results"),
        task=_("I have results by two protocols, or results beside certified values."),
        examples=[
            *_examples(PUBLISHED, "a2_lead_bias_from_reference_materials"),
            *_examples(MADE_UP, "c1_paired_protocols"),
        ],
        template="sampling/paired_bias.html",
        display=paired_bias.display,
    ),
    ModelKind(
        name="variogram",
        label=_("Variogram"),
        task=_("I have evenly spaced results from a stream or a process."),
        examples=_examples(MADE_UP, "c2_variogram"),
        template="sampling/variogram.html",
        display=variogram.display,
    ),
]
