"""A validation or a level dependence as the source of a method's uncertainty.

The figures are read from a frozen result; nothing is estimated again.
"""

from django.utils.translation import gettext_noop

from budgets.engine.validation.result import BiasResult
from guardband.documents import Json
from lab.model_kind import ModelKind
from lab.study_kinds import Bias, Quantity, TopDownFigures, unit_of

SYMBOL = "value"
UNCORRECTED = gettext_noop("before correction for bias")


class TopDownSource(ModelKind):
    gives_uncertainty = True

    def measurands(self, document: Json) -> list[Quantity]:
        return self.inputs(document)

    def inputs(self, document: Json) -> list[Quantity]:
        is_corrected = (document.get("bias") or {}).get("treatment") == "correct"
        description = UNCORRECTED if is_corrected else ""
        return [Quantity(SYMBOL, description, unit_of(document), has_value=False, is_result=True)]


class ValidationKind(TopDownSource):
    def top_down_figures(self, document: Json, result: Json) -> TopDownFigures:
        is_relative, size = result["scale"] == "relative", result["standard_uncertainty"]
        return TopDownFigures(
            unit=unit_of(document),
            constant=0.0 if is_relative else size,
            proportional=size if is_relative else 0.0,
            coverage_factor=result["coverage_factor"],
            coverage_probability=_probability(document),
            dof=result["effective_dof"],
            bias=_bias(result["bias"], is_relative) if result["bias"] else None,
            omits_bias=any(warning["code"] == "no_bias" for warning in result["warnings"]),
        )


class LevelDependenceKind(TopDownSource):
    def top_down_figures(self, document: Json, result: Json) -> TopDownFigures:
        levels = result["level_range"]
        return TopDownFigures(
            unit=unit_of(document),
            constant=result["constant"],
            proportional=result["proportional"],
            coverage_factor=result["coverage_factor"],
            coverage_probability=_probability(document),
            is_linear=result["form"] == "linear",
            levels=(levels[0], levels[1]) if levels else None,
        )


def _bias(bias: Json, is_relative: bool) -> Bias:
    found = BiasResult.model_validate(bias)
    return Bias(found.treatment, is_relative, found.value, found.uncertainty_of_value(is_relative))


def _probability(document: Json) -> float | None:
    probability: float | None = (document.get("coverage") or {}).get("probability")
    return probability
