"""What a certificate's notes say of one result. Nothing is said where the text is empty."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from compliance.content import Cited, Content, Line, SamplingStudy, TopDownStudy
from compliance.display.figure_text import quoted
from compliance.display.intervals import factor_text
from compliance.engine.conformity.wording import OUTCOMES
from compliance.engine.figures import about, percent, typed, with_unit

STATES = {"as_found": gettext_lazy("As found"), "as_left": gettext_lazy("As left")}


def citation(record: Cited) -> str:
    return f"{record.name} ({record.reference})" if record.reference else record.name


def place_of(content: Content) -> str:
    if content.outside_share == "all":
        return content.place or _("At the outside provider")
    place = content.place or _("At the laboratory")
    if content.outside_share == "some":
        return _("%s, and at the outside provider for the results so marked") % place
    return place


def coverage_of(line: Line) -> tuple[str, str]:
    """k and the coverage probability, the latter never rounded up to 100 %."""
    measured = line.measured
    return about(measured.coverage_factor, 3), _probability(measured.coverage_probability)


def _probability(probability: float) -> str:
    digits = next((n for n in range(2, 16) if 1 - probability >= 0.99 * 10.0**-n), 16)
    return percent(probability, digits)


def _cited(study: SamplingStudy | TopDownStudy) -> str:
    text = _("the laboratory's study %(study)d, revision %(number)d")
    return text % {"study": study.study, "number": study.number}


def _uncertainty(line: Line) -> str:
    """What a sentence about this result's uncertainty starts with."""
    if line.less_than:
        return _("The method's uncertainty")
    return "U" if line.is_symmetric else _("The interval")


def origin(line: Line) -> str:
    if not (study := line.measured.top_down):
        return ""
    return _("The uncertainty of analysis is from the method's performance (%s).") % _cited(study)


def bias(line: Line) -> str:
    study = line.measured.top_down
    if not (study and study.bias):
        return _("Bias in analysis is not covered.") if study and study.omits_bias else ""
    texts = {
        "include": _("The uncertainty includes the method's bias."),
        "correct": _(
            "The result is corrected for the method's bias of %(bias)s, and the uncertainty "
            "includes that of the correction."
        ),
        "report": _(
            "The method has a bias of %(bias)s, with a standard uncertainty of %(uncertainty)s. "
            "The result is not corrected for it, and neither the uncertainty nor any statement of "
            "conformity allows for it."
        ),
    }

    def amount(size: float, is_relative: bool = study.bias.is_relative) -> str:
        number = (percent(size, 3) if is_relative else about(size, 3)).replace("-", "−")
        return number if is_relative else with_unit(number, line.measured.unit)

    return texts[study.bias.treatment] % {
        "bias": ("+" if study.bias.value > 0 else "") + amount(study.bias.value),
        "uncertainty": amount(study.bias.standard_uncertainty),
    }


def less_than(line: Line) -> str:
    text = _("The result is under the method's quantification limit, the number after “<”.")
    if line.less_than and not (line.pin and line.pin.quantification_limit == line.less_than):
        return _("The result is under the number after “<”, and was not quantified.")
    return text if line.less_than else ""


def near_zero(line: Line) -> str:
    if not line.near_zero:
        return ""
    if line.measured.value < 0:
        text = _(
            "The quantity cannot be negative, so a value observed below zero is reported as 0. The "
            "interval in brackets is the Bayesian one, for a probability of about %s."
        )
    else:
        text = _(
            "The quantity cannot be negative, so the interval in brackets is cut off at zero. Its "
            "coverage probability is about %s."
        )
    return text % _probability(line.measured.coverage_probability)


def _is_taken_at_the_limit(line: Line) -> bool:
    judged = line.judged
    is_normal = judged and not judged.distribution and judged.uncertainty_at == "limit"
    return bool(is_normal and line.measured.relative_uncertainty)


def observed(line: Line) -> str:
    if line.judged and line.judged.is_censored:
        if _is_taken_at_the_limit(line):
            return _("Every value under the bound is considered.")
        return _("Every value under the bound is considered, with the uncertainty at the bound.")
    text = _(
        "The statement is made on the value as observed and its uncertainty, which the laboratory "
        "keeps on record."
    )
    return text if line.is_reworded else ""


def factor(line: Line) -> str:
    if line.less_than or not line.measured.uncertainty_factor:
        return ""
    text = _(
        "The interval in brackets is the result divided and multiplied by an uncertainty factor "
        "of %(factor)s, with k = %(k)s, for a coverage probability of about %(probability)s."
    )
    k, probability = coverage_of(line)
    size = factor_text(line.measured.uncertainty_factor)
    return text % {"factor": size, "k": k, "probability": probability}


def provider(line: Line) -> str:
    if not (outside := line.outside):
        return ""
    name = f"{outside.provider} ({outside.reference})" if outside.reference else outside.provider
    text = _("Measured by an outside provider, %s. The result and its uncertainty are as stated.")
    return text % quoted(name)


def stated_in_percent(line: Line) -> str:
    stated = line.outside.stated if line.outside and not line.less_than else ""
    return _("The provider states U as %s of the result.") % stated if stated else ""


def client_data(line: Line) -> str:
    return _("The result rests on data supplied by the client.") if line.uses_client_data else ""


def first_stage(line: Line) -> str:
    if not (first := line.first_stage):
        return ""
    text = _(
        "This is the second measurement. The first (%(method)s) gave %(result)s: %(outcome)s. The "
        "risk stated is that of the second alone."
    )
    source = [first.method_name, *([first.outside.provider] if first.outside else [])]
    return text % {
        "method": quoted(", ".join(source)),
        "result": with_unit(first.text, first.measured.unit),
        "outcome": OUTCOMES[first.decision],
    }


def error_of_indication(line: Line) -> str:
    if not line.point:
        return ""
    if line.point.is_plain_difference:
        return _("The error is the indication less the reference value.")
    if line.outside:
        return _("The error, as stated, is not simply the indication less the reference value.")
    return _(
        "The error is that of the method's model, with its corrections, and not simply the "
        "indication less the reference value."
    )


def mean_of_readings(line: Line) -> str:
    symbol = line.pin.indication_input if line.pin else ""
    typed = next((it.value for it in line.entries if it.input.symbol == symbol), None)
    count = len(typed) if isinstance(typed, list) else 1
    return _("The indication is the mean of %d readings.") % count if count > 1 else ""


def capability(line: Line) -> str:
    text = _("U is raised to the laboratory's calibration and measurement capability (CMC).")
    return text if line.point and line.point.is_raised_to_cmc else ""


def sampling(line: Line) -> str:
    if line.gas:
        return _("U does not include sampling.")
    if line.point or not line.pin:
        return ""
    texts = {
        "excluded": _("%(uncertainty)s does not include sampling."),
        "declared": _("%(uncertainty)s includes sampling, as part of the method's budget."),
        "measured": _(
            "%(uncertainty)s includes sampling and analysis, both from duplicate samples "
            "(%(study)s). %(bias)s"
        ),
        "added": _(
            "%(uncertainty)s includes sampling, from duplicate samples (%(study)s), combined with "
            "the method's uncertainty of analysis. %(bias)s"
        ),
    }
    words = {"uncertainty": _uncertainty(line)}
    if study := line.measured.sampling_study:
        words["study"] = _cited(study)
        words["bias"] = _bias(study, covers_analysis=line.pin.sampling == "measured")
    return (texts[line.pin.sampling] % words).strip()


def _bias(study: SamplingStudy, covers_analysis: bool) -> str:
    lacks_analytical = covers_analysis and not study.includes_analytical_bias
    if study.includes_sampling_bias:
        return _("Bias in analysis is not covered.") if lacks_analytical else ""
    if lacks_analytical:
        return _("Bias in sampling and in analysis is not covered.")
    return _("Bias in sampling is not covered.")


def outside_range(line: Line) -> str:
    text = _("The result is outside the method's range, where the uncertainty may not hold.")
    return text if line.is_outside_range else ""


def distribution(line: Line) -> str:
    measured, chosen = line.measured, line.judged.distribution if line.judged else ""
    if chosen == "monte_carlo":
        return _("Probabilities and risks are from a Monte Carlo simulation of the budget.")
    is_lognormal = measured.uncertainty_factor or chosen == "lognormal"
    if is_lognormal and measured.dof is None:
        return _("Probabilities and risks assume a lognormal distribution.")
    if is_lognormal:
        return _(
            "Probabilities and risks assume a lognormal distribution, using Student's t with the "
            "effective degrees of freedom."
        )
    if measured.dof is None:
        return _("Probabilities and risks assume a normal distribution.")
    return _("Probabilities and risks assume Student's t with the effective degrees of freedom.")


def basis(line: Line) -> str:
    """How a decision takes an uncertainty that grows with the level."""
    measured, judged = line.measured, line.judged
    if judged and measured.uncertainty_factor:
        return _(
            "A guard band set by the uncertainty is a ratio: one equal to U divides or multiplies "
            "the limit by the uncertainty factor."
        )
    if judged and judged.distribution == "lognormal":
        return _(
            "The standard deviation of the logarithm is taken as the relative standard "
            "uncertainty, so a guard band set by the uncertainty is a ratio."
        )
    if judged and judged.is_censored and not _is_taken_at_the_limit(line):
        return ""
    if judged and measured.top_down and measured.top_down.varies_with_level:
        return _("U varies with the level, and this statement takes it at the result.")
    if not (judged and (relative := measured.relative_uncertainty)):
        return ""
    if judged.uncertainty_at == "result":
        return _("U is %s of the level, and this statement takes it at the result.") % percent(
            relative, 3
        )
    at_limits = "; ".join(
        _("%(uncertainty)s at %(limit)s")
        % {
            "uncertainty": with_unit(about(relative * at, 3), measured.unit),
            "limit": with_unit(typed(at), measured.unit),
        }
        for at in (judged.limits.lower, judged.limits.upper)
        if at is not None
    )
    text = _(
        "U is %(relative)s of the level. This statement takes it at the limit (%(sizes)s), and not "
        "at the result as the table does."
    )
    if line.less_than:
        text = _(
            "U is %(relative)s of the level. This statement takes it at the limit (%(sizes)s)."
        )
    return text % {"relative": percent(relative, 3), "sizes": at_limits}


def risk(line: Line) -> str:
    return line.judged.risk_statement if line.judged else ""


# What is said under the table of results, and what with the statement of conformity.
ON_RESULTS = (
    *(error_of_indication, mean_of_readings, capability, stated_in_percent, origin, bias),
    *(sampling, factor, near_zero, less_than, outside_range),
)
ON_SOURCES = (provider, client_data, first_stage)
ON_DECISIONS = (distribution, basis, observed)
