"""The way from the contributions to the reported uncertainty, written out with its numbers."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from budgets.display.budget import wording
from budgets.display.budget.correlations import DIGITS, covariance_term, working
from budgets.display.budget.evaluated import Evaluated
from budgets.display.budget.report import amount_of
from budgets.display.budget.symbols import symbol_html
from budgets.engine.budget.correlation import links_of
from budgets.engine.budget.symbols import positions_of
from guardband import figures
from guardband.coverage import Term, effective_dof, truncated_dof
from guardband.rounding import shortest


@dataclass(frozen=True)
class Step:
    name: str
    working: SafeString
    note: str = ""


def steps_of(evaluated: Evaluated) -> Iterator[Step]:
    result = evaluated.result
    value = figures.figure_beside(result.value, result.standard_uncertainty, DIGITS)
    yield Step(_("Value"), _equals(result.symbol, wording.with_unit(value, result.unit)))
    yield _combined(evaluated)
    yield _degrees_of_freedom(evaluated)
    yield _coverage_factor(evaluated)
    product = f"{_figure(result.coverage_factor)} × {_figure(result.standard_uncertainty)}"
    expanded = evaluated.amount(result.expanded_uncertainty, DIGITS)
    yield Step(_("Expanded uncertainty"), _equals("U", f"{product} = {expanded}"))
    if evaluated.entry.cmc and result.cmc is not None:
        rule = wording.cmc_text(evaluated.entry.cmc.model_dump(), result.unit)
        governs = _("Larger than U, so it is reported instead.")
        yield Step(
            _("Accredited capability (CMC)"),
            format_html("{} = {}", rule, evaluated.amount(result.cmc, DIGITS)),
            governs if evaluated.cmc_governs else _("Not larger than U, so U stands."),
        )
    yield _rounding(evaluated)


def _figure(number: float) -> str:
    return figures.figure(number, DIGITS)


def _equals(symbol: str, text: str) -> SafeString:
    return format_html("{} = {}", symbol_html(symbol), text)


def _raised(number: float, power: str) -> str:
    text = _figure(abs(number))
    return f"({text}){power}" if "×" in text else f"{text}{power}"


def _combined(evaluated: Evaluated) -> Step:
    result = evaluated.result
    squares = " + ".join(_raised(i.contribution, "²") for i in result.inputs if i.contribution)
    note = _("The root of the sum of the squared contributions (JCGM 100, 5.1.2).")
    if covariance := covariance_term(evaluated, range(len(result.inputs))):
        squares += f" {'+' if covariance > 0 else '−'} {working(abs(covariance))}"
        note = _("The squared contributions, and last the covariance term (JCGM 100, 5.2.2).")
    total = evaluated.amount(result.standard_uncertainty, DIGITS)
    text = f"√({squares}) = {total}" if squares else total
    return Step(_("Combined standard uncertainty"), _equals("u_c", text), note)


def _degrees_of_freedom(evaluated: Evaluated) -> Step:
    result, name = evaluated.result, _("Effective degrees of freedom")
    if result.effective_dof is None:
        return Step(name, _equals("nu_eff", "∞"))
    terms = [term for term in independent_terms(evaluated) if term.standard_uncertainty]
    text = wording.dof_text(result.effective_dof)
    # A stored result outlives the code that made it: show no working that does not lead to it.
    if math.isclose(effective_dof(terms), result.effective_dof, rel_tol=1e-6):
        parts = " + ".join(
            f"{_raised(term.standard_uncertainty, '⁴')}/{wording.dof_text(term.dof)}"
            for term in terms
            if math.isfinite(term.dof)
        )
        text = f"{_raised(result.standard_uncertainty, '⁴')} / ({parts}) = {text}"
    note = _("Welch-Satterthwaite (JCGM 100, G.4.1), over the terms with finite degrees.")
    if evaluated.document.correlations:
        note += " " + _(
            "Correlated inputs make one term, with their covariances and their fewest degrees."
        )
    return Step(name, _equals("nu_eff", text), note)


def independent_terms(evaluated: Evaluated) -> Iterator[Term]:
    inputs = evaluated.result.inputs
    positions = positions_of((found.symbol for found in inputs), "inputs")
    links = links_of(evaluated.document.correlations, positions)
    joined = {member for group in links.stated for member in group.members}
    paired = {member for members in links.paired.values() for member in members}
    for index, found in enumerate(inputs):
        for part in () if index in joined else found.components[index in paired :]:
            yield Term(abs(part.contribution), part.dof or math.inf)
    for members in links.paired.values():
        readings = [inputs[at].components[0] for at in members]
        size = _together(evaluated, members, [part.contribution for part in readings])
        yield Term(size, readings[0].dof or math.inf)
    for members, _matrix in links.stated:
        active = [inputs[at] for at in members if inputs[at].contribution]
        size = _together(evaluated, members, [found.contribution for found in active])
        yield Term(size, min((found.dof or math.inf for found in active), default=math.inf))


def _together(evaluated: Evaluated, members: list[int], contributions: list[float]) -> float:
    variance = sum((shortest(c) ** 2 for c in contributions), covariance_term(evaluated, members))
    return float(max(variance, Decimal(0)).sqrt())


def _coverage_factor(evaluated: Evaluated) -> Step:
    result, coverage = evaluated.result, evaluated.document.coverage
    parts = {"p": figures.exact_percent(result.coverage_probability)}
    if coverage.factor is not None:
        note = _("Fixed. For a normal distribution it gives p = %(p)s.")
        parts["p"] = figures.probability(result.coverage_probability)
    elif coverage.distribution == "rectangular":
        note = _("p √3, for p = %(p)s of a rectangular distribution.")
    elif coverage.distribution == "trapezoidal":
        note = _(
            "For p = %(p)s of the trapezoid made by the two largest rectangular contributions, "
            "whose top is β = %(beta)s of its base (EA-4/02, S10)."
        )
        parts["beta"] = _figure(_top_over_base(evaluated))
    elif result.effective_dof is None:
        note = _("For p = %(p)s of a normal distribution.")
    else:
        note = _("Student's t for p = %(p)s, two-sided, with %(dof)s degrees of freedom.")
        parts["dof"] = wording.dof_text(truncated_dof(result.effective_dof))
    return Step(_("Coverage factor"), _equals("k", _figure(result.coverage_factor)), note % parts)


def _top_over_base(evaluated: Evaluated) -> float:
    *_smaller, second, first = sorted(
        abs(part.contribution)
        for found in evaluated.result.inputs
        for part in found.components
        if part.counted and part.distribution == "rectangular"
    )
    return (first - second) / (first + second)


def _rounding(evaluated: Evaluated) -> Step:
    result, rounding = evaluated.result, evaluated.document.rounding
    note = _("%s; the value to the same place.") % wording.rounding_text(rounding.model_dump())
    if rounding.mode == "nearest":
        note += " " + _("Up instead where that would lose over 5 % or fall below a CMC.")
    return Step(_("Reported"), _equals(result.symbol, amount_of(result.statement)), note)
