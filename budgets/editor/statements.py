"""The ways in which a laboratory states a source of uncertainty, and the keys that each fills."""

from dataclasses import dataclass

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from budgets.engine.budget.components import SIZES
from budgets.engine.budget.document import Component


@dataclass(frozen=True)
class Statement:
    """`needs` is a second figure that goes with the size. `shape` is fixed by the choice itself."""

    label: str | Promise
    default_name: str | Promise
    size_key: str
    needs: str = ""
    shape: str = ""

    @property
    def may_be_relative(self) -> bool:
        return f"relative_{self.size_key}" in SIZES

    @property
    def is_plus_minus(self) -> bool:
        return self.size_key in ("half_width", "expanded_uncertainty")


def _limits(label: str | Promise, shape: str, needs: str = "") -> Statement:
    return Statement(label, _("tolerance"), "half_width", needs, shape)


STATEMENTS = {
    "standard": Statement(_("Standard uncertainty"), _("uncertainty"), "standard_uncertainty"),
    "certificate": Statement(
        _("Certificate, with k"), _("certificate"), "expanded_uncertainty", "coverage_factor"
    ),
    "confidence": Statement(
        _("Certificate, with a %"),
        _("certificate"),
        "expanded_uncertainty",
        "coverage_probability",
    ),
    "rectangular": _limits(_("Tolerance, rectangular"), "rectangular"),
    "triangular": _limits(_("Tolerance, triangular"), "triangular"),
    "resolution": Statement(_("Display resolution"), _("resolution"), "resolution"),
    "specification": Statement(_("Instrument spec"), _("specification"), "specification"),
    "deviation": Statement(
        _("Std dev, mean of n"), _("repeatability"), "standard_deviation", "count"
    ),
    "hysteresis": Statement(_("Hysteresis"), _("hysteresis"), "hysteresis"),
    "u_shaped": _limits(_("Limits, U-shaped"), "u_shaped"),
    "trapezoidal": _limits(_("Limits, trapezoidal"), "trapezoidal", "beta"),
    "curvilinear": _limits(
        _("Limits, inexactly known"), "curvilinear_trapezoid", "limit_half_width"
    ),
}

DISTRIBUTIONS = [
    ("", _("As usual for this kind")),
    ("normal", _("Normal")),
    ("student_t", _("Student's t")),
    ("lognormal", _("Lognormal")),
    ("rectangular", _("Rectangular")),
    ("triangular", _("Triangular")),
    ("u_shaped", _("U-shaped")),
    ("trapezoidal", _("Trapezoidal")),
    ("curvilinear_trapezoid", _("Curvilinear trapezoid")),
]
SHAPE_NEEDS = {"trapezoidal": "beta", "curvilinear_trapezoid": "limit_half_width"}


def statement_of(name: str) -> Statement:
    return STATEMENTS.get(name, STATEMENTS["standard"])


def size_keys(component: Component) -> list[str]:
    return [key for key in SIZES if getattr(component, key) is not None]


def name_for(component: Component) -> str:
    """The statement that says what this component says."""
    key = next(iter(size_keys(component)), "standard_uncertainty").removeprefix("relative_")
    fitting = [name for name, statement in STATEMENTS.items() if statement.size_key == key]
    if key == "expanded_uncertainty" and component.coverage_probability is not None:
        return "confidence"
    shaped = [name for name in fitting if STATEMENTS[name].shape == component.distribution]
    return (shaped or fitting)[0]
