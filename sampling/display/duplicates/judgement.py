"""In plain words: whether the measurement is fit for purpose, and where to improve it."""

import math

from django.utils.translation import gettext as _

from guardband import figures
from lab.charts.shares import Share
from lab.display import amounts
from lab.display.pieces import Verdict
from sampling.display.duplicates.study import Study

# A part of the measurement variance stands out once it is twice the other.
DOMINANT = 2 / 3


def fitness(study: Study) -> Verdict:
    by_share, by_limit = study.result.fitness.fit_by_share, study.result.fitness.fit_by_limit
    if not study.result.measurement.standard_uncertainty:
        detail = _(
            "The uncertainty came out as 0, which usually means that the results were rounded too "
            "coarsely. Enter them with more digits."
        )
        return Verdict("warning", _("Fitness for purpose cannot be judged."), detail)
    detail = " ".join(filter(None, [_by_limit(study), _by_share(study)]))
    outcomes = {by_share, by_limit} - {None}
    if not outcomes:
        return Verdict("info", _("Fitness for purpose cannot be judged."), detail)
    if outcomes == {True}:
        return Verdict("success", _("Fit for purpose."), detail)
    if outcomes == {False}:
        if study.result.fitness.max_relative_expanded_uncertainty is None:
            detail += " " + _(
                "If a client or a regulation sets a largest uncertainty, enter it under “Fitness "
                "for purpose”."
            )
        return Verdict("error", _("Not fit for purpose."), detail)
    if by_limit:
        headline = _("Fit by the uncertainty limit, but not for telling targets apart.")
    else:
        headline = _("Not fit by the uncertainty limit, though it can tell targets apart.")
    return Verdict("warning", headline, detail)


def _by_share(study: Study) -> str:
    fitness = study.result.fitness
    if fitness.variance_share is None:
        if fitness.max_relative_expanded_uncertainty is not None:
            return ""
        return _(
            "These data show no variation between targets to compare the measurement with. Set a "
            "largest expanded uncertainty under “Fitness for purpose”."
        )
    if fitness.fit_by_share:
        sentence = _(
            "Sampling and analysis give %(share)s of the total variance, within the %(limit)s "
            "allowed, so real differences between targets show clearly."
        )
    else:
        sentence = _(
            "Sampling and analysis give %(share)s of the total variance, more than the %(limit)s "
            "allowed, so they blur real differences between targets."
        )
    share, limit = fitness.variance_share, fitness.max_variance_share
    digits = amounts.digits_apart(share, limit, _share_text)
    text = _share_text(share, digits)
    return sentence % {"share": text, "limit": figures.exact_percent(limit)}


def _share_text(share: float, digits: int) -> str:
    return figures.share(share) if digits == amounts.DIGITS else figures.percent(share, digits - 2)


def _by_limit(study: Study) -> str:
    fitness, reported = study.result.fitness, study.result.measurement
    limit, factor = fitness.max_relative_expanded_uncertainty, reported.uncertainty_factor
    size = reported.relative_expanded_uncertainty if factor is None else factor - 1
    if limit is None:
        return ""
    if size is None:
        return _("The mean is 0, so the limit on the relative uncertainty cannot be applied.")
    sentence = {
        (False, True): _("The expanded uncertainty of %(size)s is within the limit of %(limit)s."),
        (False, False): _("The expanded uncertainty of %(size)s is above the limit of %(limit)s."),
        (True, True): _(
            "The interval reaches %(size)s above a result, within the %(limit)s limit."
        ),
        (True, False): _("The interval reaches %(size)s above a result, past the %(limit)s limit."),
    }[study.is_log, bool(fitness.fit_by_limit)]
    digits = amounts.digits_apart(size, limit, amounts.relative)
    return sentence % {
        "size": amounts.relative(size, digits),
        "limit": figures.exact_percent(limit),
    }


def spending(study: Study) -> Verdict | None:
    """From the reported parts, since a bias or the laboratory's figure may tip the balance."""
    result = study.result
    whole = result.measurement.standard_uncertainty
    if not whole:
        return None
    if result.sampling is None or result.analysis is None:
        detail = _(
            "Each sample was analysed only once, so their scatter cannot be separated. Analyse "
            "one sample of each target twice, or enter the laboratory's own uncertainty."
        )
        headline = _("This design cannot tell whether to spend on sampling or on analysis.")
        return Verdict("info", headline, detail)
    sampling, analysis = (
        (part.standard_uncertainty / whole) ** 2 for part in (result.sampling, result.analysis)
    )
    if sampling >= DOMINANT:
        headline = _("Money is better spent on sampling.")
    elif analysis >= DOMINANT:
        headline = _("Money is better spent on analysis.")
    else:
        headline = _("Sampling and analysis matter about equally: improve the cheaper one first.")
    detail = _(
        "Sampling gives %(sampling)s of the measurement variance and analysis %(analysis)s. "
        "Halving the uncertainty of sampling would take the reported figure from %(now)s to "
        "%(by_sampling)s; halving that of analysis, to %(by_analysis)s."
    ) % {
        "sampling": figures.share(sampling),
        "analysis": figures.share(analysis),
        "now": study.reported,
        "by_sampling": _scaled(study, math.sqrt(sampling / 4 + analysis)),
        "by_analysis": _scaled(study, math.sqrt(sampling + analysis / 4)),
    }
    return Verdict("info", headline, detail)


def _scaled(study: Study, ratio: float) -> str:
    return study.expanded(ratio * study.result.measurement.standard_uncertainty, study.estimate)


def shares(study: Study) -> list[Share]:
    """The split of the total variance; none if the results do not vary."""
    estimate, fitness = study.estimate, study.result.fitness
    between, measurement = (
        part.variance_share for part in (estimate.between_target, estimate.measurement)
    )
    if between is None or measurement is None:
        return []
    limit = None if fitness.variance_share is None else fitness.max_variance_share
    name = _("Within a sampler") if study.is_trial else _("Measurement")
    parts = ((_("Sampling"), estimate.sampling), (_("Analysis"), estimate.analysis))
    return [
        Share(study.between_name, between),
        Share(name, measurement, limit=limit),
        *(Share(name, part.variance_share or 0.0, is_part=True) for name, part in parts if part),
    ]
