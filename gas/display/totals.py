"""The sum of the raw fractions, against the range that is usual."""

from django.utils.translation import gettext as _

from gas.engine.reporting import USUAL_RAW_TOTAL, is_usual_total
from gas.quantities import MOLE_PERCENT
from lab.display import amounts
from lab.display.pieces import Verdict

DIGITS = 5


def raw_total_verdict(measured: float, others: float = 0.0) -> Verdict:
    """The components that were not measured count towards the total."""
    total = measured + others
    low, high = (100 * limit for limit in USUAL_RAW_TOTAL)
    nearest = low if total < 1 else high
    digits = max(DIGITS, amounts.digits_apart(100 * total, nearest, amounts.figure))
    words = {
        "total": amounts.amount(100 * total, MOLE_PERCENT, digits),
        "range": amounts.span(amounts.short(low), amounts.amount(high, MOLE_PERCENT)),
    }
    detail = ""
    if others:
        detail = _("Of that, %(measured)s was measured and %(others)s was not.") % {
            "measured": _mole_percent(measured),
            "others": amounts.with_unit(amounts.short(100 * others), MOLE_PERCENT),
        }
    if is_usual_total(total):
        return Verdict(
            "success", _("The raw total is %(total)s, within %(range)s.") % words, detail
        )
    return Verdict("warning", _("The raw total is %(total)s, outside %(range)s.") % words, detail)


def _mole_percent(fraction: float) -> str:
    return amounts.amount(100 * fraction, MOLE_PERCENT, DIGITS)
