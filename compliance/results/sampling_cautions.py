"""What to look at twice in a result that includes sampling.

These are frozen with the report, so they never quote the study's data.
"""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from compliance.content import Measured
from compliance.engine.conformity.cautions import LARGE_FOR_NORMAL
from compliance.engine.figures import about, typed, with_unit
from guardband.documents import Caution
from guardband.errors import DocumentError
from guardband.units import convert
from lab.study_kinds import SamplingFigures

NEAR_DETECTION_LIMIT = 10
FAR_FROM_LEVELS = 2


def of_whole(value: float, study: SamplingFigures) -> Iterator[Caution]:
    if study.detection_limit and value < NEAR_DETECTION_LIMIT * study.detection_limit:
        message = _(
            "The value is under 10 times the study's detection limit of %s. So close to it, an "
            "uncertainty in proportion to the value is too small."
        )
        limit = with_unit(typed(study.detection_limit), study.unit)
        yield Caution(code="near_detection_limit", message=message % limit)
    yield from _of_level(value, study)
    yield from _of_size(study.measurement, study)


def of_added(
    value: float, unit: str, analytical: float, study: SamplingFigures
) -> Iterator[Caution]:
    try:
        yield from _of_level(convert(value, unit or None, study.unit or None), study)
    except DocumentError:
        message = _(
            "The sampling study is in a unit unlike this result's, so their levels were not "
            "compared. Check that it is the right study."
        )
        yield Caution(code="study_levels_unchecked", message=message)
    yield from _of_size(study.sampling, study)
    if not study.sampling:
        message = _(
            "The duplicates study could not tell any sampling from the scatter of analysis, so "
            "nothing was added for it. Check that this is plausible."
        )
        yield Caution(code="no_sampling_found", message=message)
    if study.is_logarithmic and analytical > LARGE_FOR_NORMAL * value:
        message = _(
            "The standard uncertainty of analysis is over a fifth of this result, so the "
            "uncertainty factor is only a rough guide."
        )
        yield Caution(code="lognormal_approximation", message=message)


def still_true(of_budget: Iterable[Caution]) -> Iterator[Caution]:
    """The budget's own warnings, as they stand once sampling is added."""
    for warning in of_budget:
        if warning.code == "below_cmc":
            message = _(
                "The budget's uncertainty is below the laboratory's accredited capability, so "
                "sampling was added to the capability instead. Check that no component is missing."
            )
            yield Caution(code=warning.code, message=message)
        elif warning.code != "low_dof":
            yield warning


def of_combination(warnings: Iterable[Caution], measured: Measured) -> Iterator[Caution]:
    if measured.dof and any(warning.code == "low_dof" for warning in warnings):
        message = _(
            "With sampling, the effective degrees of freedom are only %(dof)s, so k = %(k)s covers "
            "less than it seems to; the report prints the true coverage. Add targets to the "
            "duplicates study, or give the budget a coverage probability."
        )
        figures = {"dof": about(measured.dof, 3), "k": about(measured.coverage_factor, 3)}
        yield Caution(code="low_dof", message=message % figures)


def sampled_by_client() -> Caution:
    message = _(
        "The client took the sample, but this uncertainty includes the laboratory's sampling "
        "protocol. Check that the client followed it, or use a method without sampling."
    )
    return Caution(code="sampled_by_client", message=message)


def _of_level(value: float, study: SamplingFigures) -> Iterator[Caution]:
    lowest, highest = study.levels or (0.0, 0.0)
    if value < lowest / FAR_FROM_LEVELS:
        message = _("The value is under half the lowest result in the duplicates study.")
    elif value > highest * FAR_FROM_LEVELS:
        message = _("The value is over twice the highest result in the duplicates study.")
    else:
        return
    advice = _("Check what was typed, and its unit. The uncertainty may not hold at this level.")
    yield Caution(code="outside_study_levels", message=f"{message} {advice}")


def _of_size(relative: float | None, study: SamplingFigures) -> Iterator[Caution]:
    if relative and relative > LARGE_FOR_NORMAL and not study.is_logarithmic:
        message = _(
            "The duplicates study's relative standard uncertainty is above a fifth, where a "
            "symmetric interval fits badly. Consider its ANOVA of logarithms."
        )
        yield Caution(code="large_relative_uncertainty", message=message)
