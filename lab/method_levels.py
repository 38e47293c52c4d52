"""A method's uncertainty of analysis at a level, where its study can give that."""

from typing import TYPE_CHECKING

from guardband.errors import DocumentError
from guardband.units import convert
from lab.study_kinds import BottomUpKind, TopDownFigures, TopDownKind

if TYPE_CHECKING:
    from lab.models import Method, Revision


def figures_of(revision: "Revision") -> TopDownFigures | None:
    handler = revision.study.handler
    if not isinstance(handler, TopDownKind):
        return None
    return handler.top_down_figures(revision.document, revision.result)


def standard_uncertainty_at(method: "Method", value: float, unit: str) -> float | None:
    """In `unit`, and without any sampling that the method adds.

    None if the method's study cannot give it from a level alone, if it is zero there, or if the
    units do not convert.
    """
    if not method.revision or method.already_includes_sampling:
        return None
    if study := figures_of(method.revision):
        return study_uncertainty_at(study, value, unit)
    return _bottom_up_at(method, method.revision, value, unit)


def corrected(method: "Method", values: list[float], unit: str) -> list[float] | None:
    """Values in `unit`, corrected for bias as a report corrects them.

    None if the method makes no such correction, or if the units do not convert.
    """
    study = figures_of(method.revision) if method.revision else None
    if not (study and study.bias and study.bias.treatment == "correct"):
        return None
    if (scale := scale_between(study.unit, unit)) is None:
        return None
    if study.bias.is_relative:
        return [value / (1 + study.bias.value) for value in values]
    return [value - scale * study.bias.value for value in values]


def _bottom_up_at(method: "Method", revision: "Revision", value: float, unit: str) -> float | None:
    """With several inputs typed for each sample, a level does not say what each would be."""
    kind, document = revision.study.handler, revision.document
    [own] = [each.unit for each in kind.measurands(document) if each.symbol == method.symbol]
    scale = scale_between(own, unit)
    if not (scale and isinstance(kind, BottomUpKind) and len(method.per_sample_inputs) == 1):
        return None
    [varied] = method.per_sample_inputs
    standard = kind.standard_uncertainty_at(document, method.symbol, varied, value / scale)
    return standard and scale * standard


def study_uncertainty_at(study: TopDownFigures, value: float, unit: str) -> float | None:
    scale = scale_between(study.unit, unit)
    if scale is None:
        return None
    return scale * study.standard_uncertainty_at(value / scale) or None


def scale_between(source: str, target: str) -> float | None:
    """The factor between two units, where there is no doubt of it.

    There is doubt if only one is given, and between scales whose zeros differ.
    """
    if bool(source.strip()) != bool(target.strip()):
        return None
    try:
        return None if convert(0.0, source, target) else convert(1.0, source, target)
    except DocumentError:
        return None
