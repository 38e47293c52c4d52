"""Results under a quantification limit, or near zero (Eurachem/CITAC QUAM, 9.6 and appendix F).

Only the wording changes. A decision is always made on the value as it was observed.
"""

from collections.abc import Iterator
from decimal import ROUND_CEILING

from django.utils.translation import gettext as _

from compliance.content import Judged, Measured, NearZero, Pin
from compliance.display.intervals import end_text
from compliance.engine.figures import typed, with_unit
from compliance.engine.shape import Shape
from compliance.results.calculating import calculate, warnings_of
from compliance.results.measurement import without_noise
from guardband.documents import Caution, Json
from guardband.errors import DocumentError
from guardband.rounding import plain, round_result


def limit_above(pin: Pin, measured: Measured) -> float | None:
    """The method's quantification limit, if the result is under it."""
    limit = pin.quantification_limit
    return limit if limit is not None and without_noise(measured.value) < limit else None


def near_zero(pin: Pin, measured: Measured, judged: Judged | None) -> NearZero | None:
    """The result as it is reported, if its interval reaches where the quantity cannot be."""
    if not pin.cannot_be_negative or limit_above(pin, measured) or measured.interval[0] >= 0:
        return None
    try:
        calculation = calculate(_document(measured))
    except DocumentError:
        message = _("This result is too far below zero to report. Check what was typed.")
        raise DocumentError.at(message=message) from None
    value, (lower, upper) = calculation.result["value"], calculation.result["interval"]
    assert measured.expanded_uncertainty
    rounded = round_result(value, measured.expanded_uncertainty).value
    digits = judged.calculation.result["rounded"]["value"] if judged else plain(rounded)
    limits = [judged.limits.lower, judged.limits.upper] if judged else []
    place = int(rounded.as_tuple().exponent)
    text = _("%(value)s (%(lower)s to %(upper)s)") % {
        "value": digits if value else "0",
        "lower": "0",
        "upper": end_text(upper, place, ROUND_CEILING, [at for at in limits if at is not None]),
    }
    return NearZero(value=value, interval=(lower, upper), text=text, calculation=calculation)


def _document(measured: Measured) -> Json:
    """The probability is the one for which the interval, before it is cut, is the value ± U.

    Below zero the classical interval shrinks to nothing, so the Bayesian one takes over there.
    At zero the two are the same.
    """
    assert measured.expanded_uncertainty
    k, optional = measured.coverage_factor, {"unit": measured.unit, "dof": measured.dof}
    return {
        "kind": "near_zero",
        "value": measured.value,
        "standard_uncertainty": measured.expanded_uncertainty / k,
        "probability": 1 - 2 * Shape(measured.dof).cdf(-k),
        "method": "bayesian" if measured.value < 0 else "classical",
        **{key: given for key, given in optional.items() if given},
    }


def near_zero_cautions(result: NearZero) -> Iterator[Caution]:
    if any(each.code == "inconsistent" for each in warnings_of(result.calculation)):
        yield _far_below_zero()


def less_than_cautions(
    limit: float, measured: Measured, judged: Judged | None
) -> Iterator[Caution]:
    if measured.value < -limit:
        yield _far_below_zero()
    ends = (judged.limits.lower, judged.limits.upper) if judged else ()
    if judged and not judged.is_censored and any(at and 0 < at < limit for at in ends):
        message = _(
            "The specification's limit is under the quantification limit of %s, so the statement "
            "rests on a figure that the report does not show. Use a more sensitive method."
        )
        yield Caution(
            code="limit_below_quantification",
            message=message % with_unit(typed(limit), measured.unit),
        )


def _far_below_zero() -> Caution:
    message = _(
        "The value is further below zero than chance explains. Check what was typed, and the blank."
    )
    return Caution(code="far_below_zero", message=message)
