"""A method's uncertainty of analysis at a level, where its study can give that."""

from typing import TYPE_CHECKING

from guardband.errors import DocumentError
from guardband.units import convert
from lab.study_kinds import TopDownFigures, TopDownKind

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
    study = figures_of(method.revision) if method.revision else None
    if not study or method.already_includes_sampling:
        return None
    return study_uncertainty_at(study, value, unit)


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
