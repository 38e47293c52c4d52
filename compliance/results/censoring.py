"""Results that are judged as "less than" a bound, with the uncertainty that holds at the bound."""

import math
import warnings
from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_CEILING

from django.utils.translation import gettext as _

from compliance.content import Entry, Pin
from compliance.editor.catalogue import Catalogue
from compliance.results.measurement import Measurement, without_noise
from compliance.results.measuring import measure
from compliance.results.sampled import stated_stage
from guardband.errors import DocumentError
from guardband.numbers import read_number
from guardband.rounding import shortest, significant

BOUND_DIGITS = 3
MOST_STEPS = 20


def bound_in(text: str) -> float | None:
    """The number in a text like `<0.5`; nothing if it is not of that form."""
    if not text.strip().startswith("<"):
        return None
    bound = read_number(text.strip().removeprefix("<"))
    if bound <= 0:
        raise DocumentError.at(message=_("The number after “<” must be above zero."))
    return bound


def at_typed_bound(
    catalogue: Catalogue, pin: Pin, entries: Sequence[Entry]
) -> tuple[float, Measurement]:
    """The bound of the result, which is never under the method's quantification limit."""
    entry = next(each for each in entries if each.is_bound)
    symbol, typed = entry.input.symbol, entry.value
    if len(entries) > 1 or isinstance(typed, list):
        message = _("“<” needs a method with one number typed for each sample. Give the value.")
        raise DocumentError.at(symbol, message=message)
    level, below = (
        measure(catalogue, pin, {symbol: it}).measured.value for it in (typed, typed / 2)
    )
    if not (level > 0 and level > below):
        message = _("A bound on this input gives no upper bound on the result. Give the value.")
        raise DocumentError.at(symbol, message=message)
    bound = without_noise(level)
    if bound != typed:
        bound = float(significant(shortest(bound), BOUND_DIGITS, ROUND_CEILING))
    bound = max(bound, pin.quantification_limit or 0.0)
    return bound, at_bound(catalogue, pin, entries, bound)


def at_bound(catalogue: Catalogue, pin: Pin, entries: Sequence[Entry], bound: float) -> Measurement:
    """The measurement of a sample that is exactly at the bound, staged as less than it."""
    if len(entries) != 1 or isinstance(start := entries[0].value, list):
        message = _(
            "This rule judges a low result as “less than”, which takes the uncertainty at the "
            "quantification limit. That is known only for a method with one number typed for each "
            "sample. Choose a rule that judges the observed value."
        )
        raise DocumentError.at("rule", message=message)

    def at(typed: float) -> Measurement:
        return measure(catalogue, pin, {entries[0].input.symbol: float(typed)})

    def miss(typed: float) -> float:
        return at(typed).measured.value - bound

    from scipy.optimize import newton

    try:
        with warnings.catch_warnings(action="ignore"):
            first = abs(start) or bound
            found = newton(miss, first, x1=2 * first, maxiter=MOST_STEPS, tol=1e-12 * first)
        measurement = at(without_noise(float(found)))
    except (RuntimeError, DocumentError):
        measurement = None
    if not (measurement and math.isclose(measurement.measured.value, bound, rel_tol=1e-6)):
        raise DocumentError.at(message=_("The method gives no uncertainty at this bound."))
    return as_less_than(measurement, bound)


def as_less_than(measurement: Measurement, bound: float) -> Measurement:
    stage, measured = measurement.stage, measurement.measured
    if "budget" in stage:
        stage = stated_stage(measured) | {"expanded_uncertainty": measured.expanded_uncertainty}
    kept = {key: value for key, value in stage.items() if key != "value"}
    return replace(measurement, stage=kept | {"less_than": bound})
