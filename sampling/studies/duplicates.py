"""A duplicates study as the source of a method's uncertainty."""

from guardband.documents import Json
from lab.model_kind import ModelKind
from lab.study_kinds import Quantity, SamplingFigures, unit_of

SYMBOL = "value"


class DuplicatesKind(ModelKind):
    gives_uncertainty = True

    def measurands(self, document: Json) -> list[Quantity]:
        return self.inputs(document)

    def inputs(self, document: Json) -> list[Quantity]:
        return [Quantity(SYMBOL, unit=unit_of(document), has_value=False, is_result=True)]

    def sampling_figures(self, document: Json, result: Json) -> SamplingFigures:
        """Read from a frozen result; nothing is estimated again."""
        is_logarithmic, sampling = result["method"] == "log", result["sampling"]
        size = "standard_uncertainty" if is_logarithmic else "relative_standard_uncertainty"
        uses_student = document.get("coverage", {}).get("probability") is not None
        return SamplingFigures(
            unit=unit_of(document),
            is_logarithmic=is_logarithmic,
            measurement=result["measurement"][size],
            dof=result["effective_dof"] if uses_student else None,
            coverage_factor=result["coverage_factor"],
            coverage_probability=result["coverage_probability"],
            separates_sampling=sampling is not None,
            sampling=sampling[size] if sampling else None,
            sampling_dof=sampling["effective_dof"] if sampling else None,
            includes_analytical_bias=result["includes_analytical_bias"],
            includes_sampling_bias=result["includes_sampling_bias"],
            detection_limit=document.get("detection_limit"),
            levels=_levels(document),
        )


def _levels(document: Json) -> tuple[float, float] | None:
    samples = (sample for target in document["targets"] for sample in target["samples"])
    values = [value for sample in samples for value in sample if value and value > 0]
    return (min(values), max(values)) if values else None
