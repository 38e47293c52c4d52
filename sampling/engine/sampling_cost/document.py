"""The document of a balance between the costs of sampling and analysis."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from guardband.documents import Document, Part
from guardband.errors import DocumentError
from guardband.fields import Size, UnitLabel
from guardband.hints import Shown, gettext_noop

GOALS = ("target_uncertainty", "max_cost", "decision")


class Step(Part):
    standard_uncertainty: Annotated[
        Size, Shown(gettext_noop("Standard uncertainty"), unit="{unit}")
    ]
    cost: Annotated[
        Size,
        Shown(gettext_noop("Cost"), gettext_noop("For one measurement, in any one currency.")),
    ] = 1.0


class SamplingStep(Step):
    size: Annotated[
        Size | None,
        Shown(
            gettext_noop("Sample size"),
            gettext_noop("Its mass or number of increments, to find the size needed."),
        ),
    ] = None


class Decision(Part):
    consequence_cost: Annotated[Size, Shown(gettext_noop("Cost of a wrong decision"))]
    distance: Annotated[
        Size, Shown(gettext_noop("Gap between a typical result and the limit"), unit="{unit}")
    ]


class CostDocument(Document):
    kind: Literal["sampling_cost"] = "sampling_cost"
    unit: UnitLabel = None
    sampling: Annotated[SamplingStep, Shown(gettext_noop("Sampling today"))]
    analysis: Annotated[
        Step | None,
        Shown(gettext_noop("Analysis today"), gettext_noop("Blank to plan the sampling alone.")),
    ] = None
    target_uncertainty: Annotated[
        Size | None,
        Shown(
            gettext_noop("Goal: a standard uncertainty"),
            gettext_noop("Set one goal at most. With none, today's uncertainty is kept."),
            unit="{unit}",
        ),
    ] = None
    max_cost: Annotated[
        Size | None,
        Shown(
            gettext_noop("Goal: a cost for one measurement"),
            gettext_noop("Finds the smallest uncertainty that this will buy."),
        ),
    ] = None
    decision: Annotated[
        Decision | None,
        Shown(
            gettext_noop("Goal: the lowest expected loss"),
            gettext_noop("Weighs the cost of measuring against that of deciding wrongly."),
            rare=True,
        ),
    ] = None

    @model_validator(mode="after")
    def _has_one_goal_at_most(self) -> Self:
        goals = [goal for goal in GOALS if getattr(self, goal) is not None]
        if len(goals) > 1:
            raise DocumentError.at(
                goals[1],
                message="Set only one goal: an uncertainty, a cost or the lowest expected loss.",
            )
        return self
