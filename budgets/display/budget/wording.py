"""The parts of a budget in the laboratory's words, with every figure as it was typed.

These read plain JSON and ask for no key, because they also describe unfinished drafts.
"""

import math
from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from budgets.engine.budget.readings import READINGS
from guardband import figures
from guardband.documents import Json
from guardband.numbers import number_text
from guardband.rounding import unit_label

DISTRIBUTIONS = {
    "normal": gettext_lazy("normal"),
    "student_t": gettext_lazy("Student's t"),
    "lognormal": gettext_lazy("lognormal"),
    "rectangular": gettext_lazy("rectangular"),
    "triangular": gettext_lazy("triangular"),
    "u_shaped": gettext_lazy("U-shaped"),
    "trapezoidal": gettext_lazy("trapezoidal"),
    "curvilinear_trapezoid": gettext_lazy("curvilinear trapezoid"),
}
SIZES = {
    "standard_uncertainty": gettext_lazy("standard uncertainty %s"),
    "relative_standard_uncertainty": gettext_lazy("standard uncertainty %s"),
    "expanded_uncertainty": gettext_lazy("expanded uncertainty %s"),
    "relative_expanded_uncertainty": gettext_lazy("expanded uncertainty %s"),
    "half_width": gettext_lazy("±%s"),
    "relative_half_width": gettext_lazy("±%s"),
    "resolution": gettext_lazy("display step %s"),
    "hysteresis": gettext_lazy("hysteresis %s"),
    "standard_deviation": gettext_lazy("standard deviation %s"),
}
LIMITS = {"half_width", "relative_half_width", "resolution", "hysteresis"}
STATUSES = {
    "open": gettext_lazy("open, not yet dealt with"),
    "covered": gettext_lazy("covered"),
    "cancels": gettext_lazy("cancels"),
    "negligible": gettext_lazy("negligible"),
}


def given(node: object) -> Json:
    """The keys of an object that hold something."""
    items = node.items() if isinstance(node, dict) else ()
    return {key: value for key, value in items if value is not None and value != ""}


def typed(number: object) -> str:
    if number is None:
        return "?"
    if isinstance(number, float):
        return number_text(number).replace("-", "−")
    return str(number).replace("-", "−")


def typed_percent(fraction: object) -> str:
    if isinstance(fraction, int | float) and math.isfinite(fraction):
        return figures.exact_percent(fraction)
    return typed(fraction)


def with_unit(text: str, unit: str | None) -> str:
    if not unit or unit == "1":
        return text
    # The 1 of 1/K would run into the number.
    return f"{text} {unit_label(unit[1:] if unit.startswith('1/') else unit)}"


def dof_text(dof: float | None) -> str:
    if dof is None:
        return "∞"
    if math.isclose(dof, round(dof), abs_tol=1e-6) and dof < 1e9:
        return str(round(dof))
    # Cut, not rounded: 8.97 must not read as 9.0 beside a coverage factor for 8.
    if dof < 100:
        return f"{math.floor(dof * 10 + 1e-9) / 10:.1f}"
    return figures.figure(math.floor(dof))


def component_name(name: str) -> str:
    return _("readings") if name == READINGS else name


def component_text(component: Json, input_unit: str | None) -> str:
    """Like `±0.084 mL, rectangular limits`."""
    stated = given(component)
    unit = stated.get("unit", input_unit)
    sizes = [SIZES[key] % _size(key, stated, unit) for key in SIZES if key in stated]
    if "specification" in stated:
        sizes.append(_("specification ±(%s)") % _specification(stated["specification"], unit))
    return ", ".join([*(sizes or [_("no size yet")]), *_qualifiers(stated, unit)])


def _size(key: str, stated: Json, unit: str | None) -> str:
    if not key.startswith("relative_"):
        return with_unit(typed(stated[key]), unit)
    text = _("%s of the value") % typed_percent(stated[key])
    return f"{text} ({unit_label(unit)})" if "unit" in stated else text


def _specification(specification: object, unit: str | None) -> str:
    terms = given(specification)

    def amount(key: str) -> str:
        return with_unit(typed(terms.get(key)), unit)

    words = []
    if "reading_percent" in terms:
        words.append(_("%s %% of reading") % typed(terms["reading_percent"]))
    if terms.keys() & {"full_scale_percent", "full_scale"}:
        parts = {"part": typed(terms.get("full_scale_percent", 0)), "scale": amount("full_scale")}
        words.append(_("%(part)s %% of the full scale of %(scale)s") % parts)
    if terms.keys() & {"digits", "resolution"}:
        parts = {"digits": typed(terms.get("digits", 0)), "step": amount("resolution")}
        words.append(_("%(digits)s × the last digit of %(step)s") % parts)
    if "constant" in terms:
        words.append(amount("constant"))
    return " + ".join(words) or "0"


def _qualifiers(stated: Json, unit: str | None) -> Iterator[str]:
    if "count" in stated:
        yield _("mean of %s") % typed(stated["count"])
    if "coverage_factor" in stated:
        yield f"k = {typed(stated['coverage_factor'])}"
    if "coverage_probability" in stated:
        yield _("%s coverage") % typed_percent(stated["coverage_probability"])
    yield _shape(stated)
    if "beta" in stated:
        yield _("top %s of the base") % typed(stated["beta"])
    if "limit_half_width" in stated:
        yield _("each known to ±%s") % with_unit(typed(stated["limit_half_width"]), unit)
    if "dof" in stated:
        yield _("%s degrees of freedom") % typed(stated["dof"])
    if "reliability" in stated:
        yield _("reliable to %s") % typed_percent(stated["reliability"])
    if "overlaps" in stated:
        yield _("overlaps “%s”") % component_name(stated["overlaps"])


def _shape(stated: Json) -> str:
    is_expanded = stated.keys() & {"coverage_factor", "coverage_probability"}
    has_limits = stated.keys() & LIMITS or ("specification" in stated and not is_expanded)
    key = stated.get("distribution", "rectangular" if has_limits else "normal")
    name = str(DISTRIBUTIONS.get(key, key))
    return _("%s limits") % name if has_limits else name


def pooled_text(pooled: list[Any], unit: str | None) -> str:
    return "; ".join(
        _("%(deviation)s with %(dof)s degrees of freedom")
        % {
            "deviation": with_unit(typed(entry.get("standard_deviation")), unit),
            "dof": typed(entry.get("dof", "∞")),
        }
        for entry in map(given, pooled)
    )


def status_text(status: str, covered_by: str | None) -> str:
    if status == "covered" and covered_by:
        return _("covered by %s") % covered_by
    return str(STATUSES.get(status, status))


def cmc_text(cmc: Json, unit: str | None) -> str:
    terms = given(cmc)
    parts = {
        "constant": with_unit(typed(terms.get("constant", 0)), unit),
        "relative": typed_percent(terms.get("relative", 0)),
        "level": terms.get("of", _("the result")),
    }
    if terms.get("quadrature"):
        return _("root sum of squares of %(constant)s and %(relative)s of %(level)s") % parts
    return _("%(constant)s + %(relative)s of %(level)s") % parts


def rounding_text(rounding: Json) -> str:
    digits, mode = rounding.get("digits", 2), rounding.get("mode", "nearest")
    count = _("1 significant digit") if digits == 1 else _("%s significant digits") % digits
    ways = {"nearest": _("to the nearest"), "up": _("always up")}
    return f"{count}, {ways.get(mode, mode)}"
