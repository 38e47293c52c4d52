"""When a validation or a level dependence can serve a method, and what it then gives, in words."""

from django.utils.translation import gettext as _

from guardband import figures
from guardband.rounding import unit_label
from lab.method_sampling import why_no_ratio
from lab.study_kinds import TopDownFigures


def why_not(study: TopDownFigures) -> str:
    """Why it cannot give a method its uncertainty; nothing if it can."""
    if not (study.constant or study.proportional):
        return _("This study found no scatter at all, so it gives no uncertainty to report.")
    if study.dof is not None and study.dof < 1:
        return _("This study has under one degree of freedom, which is too few to report.")
    if study.proportional and why_no_ratio(study.unit):
        message = _(
            "A result in %s is on a scale with no true zero, where an uncertainty in proportion "
            "to it means nothing. Use a study with an absolute uncertainty."
        )
        return message % unit_label(study.unit)
    return ""


def in_words(study: TopDownFigures) -> str:
    return why_not(study) or " ".join(filter(None, [_size(study), _bias(study), _levels(study)]))


def _size(study: TopDownFigures) -> str:
    k = study.coverage_factor
    if study.is_relative:
        words = _("Reports give an expanded uncertainty of %(share)s of the value (k = %(k)s).")
    elif not study.proportional:
        words = _("Reports give an expanded uncertainty of %(amount)s at every level (k = %(k)s).")
    elif study.is_linear:
        words = _(
            "Reports give an expanded uncertainty of %(amount)s plus %(share)s of the value "
            "(k = %(k)s)."
        )
    else:
        words = _(
            "Reports give an expanded uncertainty that is the root sum of squares of %(amount)s "
            "and %(share)s of the value (k = %(k)s)."
        )
    amount = f"{figures.figure(k * study.constant)} {unit_label(study.unit)}".rstrip()
    return words % {
        "amount": amount,
        "share": figures.percent(k * study.proportional),
        "k": f"{k:.3g}",
    }


def _bias(study: TopDownFigures) -> str:
    if not study.bias:
        return _("It does not cover bias.") if study.omits_bias else ""
    return {
        "include": _("It includes the bias."),
        "correct": _("The report corrects each value for bias, so type it uncorrected."),
        "report": _("The bias is stated on the report, and is neither included nor corrected."),
    }[study.bias.treatment]


def _levels(study: TopDownFigures) -> str:
    if study.levels:
        return _("A value outside the study's levels or the method's range is flagged.")
    return _("The study has no range of its own, so only the method's range flags a value.")
