"""From a component as it was stated to a standard uncertainty (JCGM 100, 4.3)."""

import math
from dataclasses import dataclass
from typing import Literal

from budgets.engine.budget.document import Component, Distribution, Specification
from budgets.engine.refusals import check_finite
from guardband import units
from guardband.coverage import student_factor
from guardband.errors import DocumentError, within

Gives = Literal["standard", "expanded", "half_width", "step", "deviation"]

SIZES: dict[str, Gives] = {
    "standard_uncertainty": "standard",
    "relative_standard_uncertainty": "standard",
    "expanded_uncertainty": "expanded",
    "relative_expanded_uncertainty": "expanded",
    "half_width": "half_width",
    "relative_half_width": "half_width",
    "specification": "half_width",
    "resolution": "step",
    "hysteresis": "step",
    "standard_deviation": "deviation",
}
BELL_SHAPED = ("normal", "student_t")
UNBOUNDED = (*BELL_SHAPED, "lognormal")
DIVISORS = {"rectangular": math.sqrt(3), "triangular": math.sqrt(6), "u_shaped": math.sqrt(2)}


@dataclass(frozen=True)
class Effect:
    """A component in its input's unit."""

    name: str
    distribution: Distribution
    size: float
    divisor: float
    dof: float = math.inf
    type: Literal["A", "B"] = "B"
    # A trapezoid's top over its base; for a curvilinear one, the limit's half-width over a.
    shape: float = 0.0
    counted: bool = True

    @property
    def standard_uncertainty(self) -> float:
        return self.size / self.divisor

    @property
    def is_bounded(self) -> bool:
        return self.distribution not in UNBOUNDED

    @property
    def half_width(self) -> float:
        return self.standard_uncertainty * _bounded_divisor(self.distribution, self.shape)


def effect_of(component: Component, value: float, unit: str | None, check_units: bool) -> Effect:
    """`value` and `unit` are the input's. Refusals are relative to the component."""
    key = size_key(component)
    has_coverage = (component.coverage_factor or component.coverage_probability) is not None
    gives = "expanded" if key == "specification" and has_coverage else SIZES[key]
    scale = unit_ratio(component, key, unit, check_units)
    size = _size(component, key, abs(value), scale)
    distribution = component.distribution or (
        "rectangular" if gives in ("half_width", "step") else "normal"
    )
    _check_partners(component, gives, distribution)
    dof = _dof(component)
    _check_distribution(component, gives, distribution, value, dof)
    shape = _shape(component, size / 2 if gives == "step" else size, scale)
    divisor = _divisor(component, gives, distribution, shape, dof)
    check_finite(f"“{component.name}”", size, size / divisor if divisor else math.inf)
    kind: Literal["A", "B"] = "A" if gives == "deviation" else "B"
    return Effect(component.name, distribution, size, divisor, dof, kind, shape)


def is_relative(component: Component) -> bool:
    return size_key(component).startswith("relative_")


def _refusal(component: Component, key: str, rest: str) -> DocumentError:
    return DocumentError.at(key, message=f"The component “{component.name}” {rest}")


def size_key(component: Component) -> str:
    given = [key for key in SIZES if getattr(component, key) is not None]
    if not given:
        raise _refusal(component, "", "needs a size, such as a standard uncertainty or half-width.")
    if len(given) > 1:
        sizes = " and ".join(key.replace("_", " ") for key in given)
        raise _refusal(component, given[1], f"has more than one size: {sizes}. Keep one.")
    return given[0]


def unit_ratio(component: Component, key: str, unit: str | None, check_units: bool) -> float:
    """How many of the input's unit make one of the component's."""
    if not component.unit or component.unit == unit:
        return 1.0
    mismatch = f"is in {component.unit}, but its input is a quantity {units.phrase(unit)}."
    if not check_units:
        raise _refusal(component, "unit", f"{mismatch} With unit checking off they must match.")
    with within("unit"):
        own = units.resolve(component.unit)
    theirs = units.resolve(unit)
    # A relative size "in %" would otherwise be taken as a fraction: a hundred times too large.
    if key.startswith("relative_") and own.dimension == units.DIMENSIONLESS and own != theirs:
        advice = "is relative, so it takes no unit. Give it as a fraction: 0.05 for 5 %."
        raise _refusal(component, "unit", advice)
    if not units.alike(own.dimension, theirs.dimension):
        pure = own.dimension == units.DIMENSIONLESS
        advice = "For a share of the value, use a relative size." if pure else "Check both units."
        hint = units.homonym_hint(component.unit, unit)
        raise _refusal(component, "unit", f"{mismatch} {advice}{hint}")
    return float(own.exact_scale / theirs.exact_scale)


def _size(component: Component, key: str, magnitude: float, scale: float) -> float:
    if component.specification is not None:
        with within("specification"):
            return _specified(component.specification, magnitude, scale)
    stated: float = getattr(component, key)
    return stated * (magnitude if key.startswith("relative_") else scale)


def _specified(terms: Specification, magnitude: float, scale: float) -> float:
    if terms.full_scale_percent is not None and terms.full_scale is None:
        raise DocumentError.at("full_scale", message="A percentage of full scale needs the scale.")
    if terms.digits is not None and terms.resolution is None:
        raise DocumentError.at("resolution", message="A number of digits needs the size of one.")
    fixed = (
        (terms.full_scale or 0) * (terms.full_scale_percent or 0) / 100
        + (terms.digits or 0) * (terms.resolution or 0)
        + (terms.constant or 0)
    )
    return magnitude * (terms.reading_percent or 0) / 100 + fixed * scale


def _check_partners(component: Component, gives: Gives, distribution: Distribution) -> None:
    """Keys that are needed with one size or shape, and would be silently ignored with another."""
    by_probability = component.coverage_probability is not None
    if by_probability and component.coverage_factor is not None:
        both = "has both a coverage factor and a coverage probability. Keep one."
        raise _refusal(component, "coverage_probability", both)
    coverage = "coverage_probability" if by_probability else "coverage_factor"
    curved = distribution == "curvilinear_trapezoid"
    partners = [
        (
            coverage,
            "a coverage factor or probability",
            gives == "expanded",
            "an expanded uncertainty",
        ),
        ("count", "a number of readings", gives == "deviation", "a standard deviation"),
        ("beta", "a ratio of top to base", distribution == "trapezoidal", "a trapezoid"),
        ("limit_half_width", "a half-width of its limits", curved, "a curvilinear trapezoid"),
    ]
    for key, what, needed, owner in partners:
        given = getattr(component, key) is not None
        if needed and not given:
            raise _refusal(component, key, f"is {owner}, so it needs {what}.")
        if given and not needed:
            raise _refusal(component, key, f"has {what}, which suits only {owner}. Remove it.")


def _dof(component: Component) -> float:
    if component.reliability is not None:
        if component.dof is not None:
            both = "has both degrees of freedom and a reliability. Keep one."
            raise _refusal(component, "reliability", both)
        dof = 0.5 / component.reliability / component.reliability  # JCGM 100, G.4.2
        if dof < 1:
            advice = "is left with under 1 degree of freedom. Give a fraction: 0.25 for 25 %."
            raise _refusal(component, "reliability", advice)
        return dof
    if component.dof is not None or component.count is None:
        return component.dof or math.inf
    if component.count == 1:
        raise _refusal(component, "dof", "is for one reading, so state its degrees of freedom.")
    return component.count - 1


def _check_distribution(
    component: Component, gives: Gives, distribution: Distribution, value: float, dof: float
) -> None:
    has_limits = gives in ("half_width", "step")
    if has_limits and distribution in UNBOUNDED:
        advice = "is given by limits, so it needs a distribution with limits, such as rectangular."
        raise _refusal(component, "distribution", advice)
    if distribution == "curvilinear_trapezoid" and not has_limits:
        raise _refusal(component, "distribution", "needs a half-width for this distribution.")
    if component.coverage_probability is not None and distribution not in BELL_SHAPED:
        advice = "is not normal or Student's t, so give a coverage factor, not a probability."
        raise _refusal(component, "coverage_probability", advice)
    if distribution == "student_t" and math.isinf(dof):
        raise _refusal(component, "dof", "follows Student's t, so it needs degrees of freedom.")
    if distribution == "lognormal" and value <= 0:
        raise _refusal(component, "distribution", "is lognormal, which needs a value above 0.")


def _shape(component: Component, half_width: float, scale: float) -> float:
    if not component.limit_half_width:
        return component.beta or 0.0
    limit = component.limit_half_width * scale
    if limit > half_width and not math.isclose(limit, half_width):
        advice = "cannot have limits that are less certain than its own half-width."
        raise _refusal(component, "limit_half_width", advice)
    return limit / half_width if half_width else 0.0


def _divisor(
    component: Component, gives: Gives, distribution: Distribution, shape: float, dof: float
) -> float:
    match gives:
        case "standard":
            return 1.0
        case "deviation":
            return math.sqrt(component.count or 1)
        case "expanded":
            probability = component.coverage_probability
            return (
                student_factor(probability, dof) if probability else component.coverage_factor or 1
            )
        case "half_width":
            return _bounded_divisor(distribution, shape)
        case "step":
            return 2 * _bounded_divisor(distribution, shape)


def _bounded_divisor(distribution: Distribution, shape: float) -> float:
    """Half-width over standard deviation (JCGM 101, 6.4)."""
    if distribution == "trapezoidal":
        return math.sqrt(6 / (1 + shape**2))
    if distribution == "curvilinear_trapezoid":
        return 3 / math.sqrt(3 + shape**2)
    return DIVISORS[distribution]
