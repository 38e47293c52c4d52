"""What a validation's uncertainty is made of: as a fish-bone, and as shares."""

from collections.abc import Sequence
from heapq import nlargest

from django.utils.translation import gettext as _

from budgets.display.budget.causes import STYLES, Cause, Style, Twig
from budgets.display.budget.fishbone import Fishbone, laid_out
from budgets.display.validation.scale import share_of, size
from budgets.engine.validation.result import BiasResult, ItemResult, ValidationResult
from guardband import figures
from lab.charts.shares import Share

MOST_TWIGS = 20
# Its twig says why in words, so it needs no place in the legend.
UNCOUNTED = Style("", "#6b7a84", "3 3", "#56656f")


def causes_of(result: ValidationResult) -> list[Cause]:
    causes = [_cause(_("Precision"), _item_twigs(result.precision))]
    if result.bias:
        causes.append(_cause(_("Bias"), _bias_twigs(result, result.bias)))
    if result.other:
        causes.append(_cause(_("Other effects"), _item_twigs(result.other)))
    return causes


def diagram(result: ValidationResult) -> Fishbone:
    return laid_out(causes_of(result), _("Result"), result.unit)


def shares(result: ValidationResult) -> list[Share]:
    found = []
    for cause in causes_of(result):
        found.append(Share(cause.symbol, cause.share))
        counted = (twig for twig in cause.twigs if twig.style is not UNCOUNTED)
        found += [Share(twig.text, twig.share, is_part=True) for twig in counted]
    return found


def _cause(name: str, twigs: list[Twig]) -> Cause:
    share = sum(twig.share for twig in twigs)
    return Cause(name, figures.share(share), "", share, twigs)


def _counted(text: str, share: float) -> Twig:
    return Twig(text, STYLES["quantified"], share)


def _item_twigs(items: Sequence[ItemResult]) -> list[Twig]:
    kept = {it.name for it in nlargest(MOST_TWIGS, items, key=lambda it: it.variance_share)}
    twigs = [_counted(it.name, it.variance_share) for it in items if it.name in kept]
    if rest := [it.variance_share for it in items if it.name not in kept]:
        twigs.append(_counted(_("%s more") % len(rest), sum(rest)))
    return twigs


def _bias_twigs(result: ValidationResult, bias: BiasResult) -> list[Twig]:
    uncertain = share_of(result, bias.standard_uncertainty)
    if bias.rms is not None:
        return [
            _counted(_("Differences in the rounds"), share_of(result, bias.rms)),
            _counted(_("Uncertainty of the assigned values"), uncertain),
        ]
    amount = size(result, bias.value)
    itself = {
        "include": _counted(_("The bias itself"), share_of(result, bias.value)),
        "correct": Twig(_("Bias of %s (corrected for)") % amount, UNCOUNTED),
        "report": Twig(_("Bias of %s (reported apart)") % amount, UNCOUNTED),
    }
    return [itself[bias.treatment], _counted(_("Uncertainty of the bias"), uncertain)]
