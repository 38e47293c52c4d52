"""When a study of sampling can serve a method, and what it then gives, in words."""

import math
import re
from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from guardband import figures
from guardband.errors import DocumentError
from guardband.rounding import unit_label
from guardband.units import resolve
from lab.study_kinds import SamplingFigures, SamplingKind

if TYPE_CHECKING:
    from lab.models import Revision

# A unit may be only a label, so these are known by their spelling.
ARBITRARY_ZERO = re.compile(
    r"^(ph\b|db|lg\b|ln\b|log|o?[cf]$)|celsius|centigrade|fahrenheit", re.IGNORECASE
)
LARGEST_EXPONENT = 100


def measures_sampling(revision: "Revision") -> bool:
    return isinstance(revision.study.handler, SamplingKind)


def figures_of(revision: "Revision") -> SamplingFigures | None:
    handler = revision.study.handler
    if not isinstance(handler, SamplingKind):
        return None
    return handler.sampling_figures(revision.document, revision.result)


def why_not_whole(study: SamplingFigures) -> str:
    """Why it cannot give a method all of its uncertainty; nothing if it can."""
    if study.measurement == 0:
        return _("This study found no scatter at all, so it gives no uncertainty to report.")
    return _why_not_relative(study, study.measurement)


def why_not_part(study: SamplingFigures) -> str:
    """Why its sampling cannot be added to a method; nothing if it can."""
    if not study.separates_sampling:
        return _(
            "Each sample in this study was analysed only once, so it cannot separate sampling "
            "from analysis. Give it the laboratory's own uncertainty, or use the whole study."
        )
    return _why_not_relative(study, study.sampling)


def _why_not_relative(study: SamplingFigures, size: float | None) -> str:
    if size is None:
        return _("This study's mean is zero, so it has no relative uncertainty.")
    if study.is_logarithmic and study.coverage_factor * size > LARGEST_EXPONENT:
        return _("This study's uncertainty factor is too large to report.")
    return why_no_ratio(study.unit)


def why_no_ratio(unit: str) -> str:
    """Why a share of a value in this unit means nothing; nothing if it does have a meaning."""
    if not (ARBITRARY_ZERO.search(unit.strip()) or _is_scale_point(unit)):
        return ""
    message = _(
        "A result in %s is on a scale with no true zero, where a relative uncertainty means "
        "nothing. Put the sampling into a budget as an absolute uncertainty instead."
    )
    return message % unit_label(unit)


def _is_scale_point(unit: str) -> bool:
    try:
        return resolve(unit).is_scale_point
    except DocumentError:
        return False


def whole_in_words(study: SamplingFigures) -> str:
    if reason := why_not_whole(study):
        return reason
    assert study.measurement
    expanded = study.coverage_factor * study.measurement
    if study.is_logarithmic:
        size = figures.figure(math.exp(expanded))
        words = _(
            "Reports give an interval: the value divided and multiplied by an uncertainty factor "
            "of %(size)s (k = %(k)s). That covers the sampling and analysis of one sample."
        )
    else:
        size = figures.percent(expanded)
        words = _(
            "Reports give an expanded uncertainty of %(size)s of the value (k = %(k)s). That "
            "covers the sampling and analysis of one sample."
        )
    return words % {"size": size, "k": f"{study.coverage_factor:.3g}"}


def part_in_words(study: SamplingFigures) -> str:
    if reason := why_not_part(study):
        return reason
    assert study.sampling is not None
    if study.is_logarithmic:
        words = _(
            "Its sampling part, a standard uncertainty of %s in the logarithm, is combined with "
            "that of analysis. Reports give an interval from an uncertainty factor."
        )
        return words % figures.figure(study.sampling)
    words = _(
        "Its sampling part, a standard uncertainty of %s of the value, is combined with that "
        "of analysis."
    )
    return words % figures.percent(study.sampling)
