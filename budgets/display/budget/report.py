"""A measurand in the three forms in which it may be reported (QUAM:2012, 9)."""

import re
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR
from functools import cached_property

from django.utils.translation import gettext as _
from scipy import special

from budgets.classic.table import table_of
from budgets.display.budget import wording
from budgets.display.budget.evaluated import Evaluated
from budgets.display.budget.wording import with_unit
from budgets.engine.budget.result import Interval, MeasurandResult
from guardband import figures, rounding
from guardband.coverage import FEWEST_DOF_FOR_A_FACTOR, truncated_dof


@dataclass(frozen=True)
class MethodRow:
    name: str
    standard_uncertainty: str
    interval: str = ""


@dataclass(frozen=True)
class Report:
    evaluated: Evaluated

    @property
    def measurand(self) -> MeasurandResult:
        return self.evaluated.result

    @property
    def amount(self) -> str:
        return amount_of(self.measurand.statement)

    @property
    def factor(self) -> str:
        return self.measurand.statement.rpartition(", k = ")[2]

    @property
    def coverage(self) -> str:
        coverage, dof = self.evaluated.document.coverage, self.measurand.effective_dof
        whole = truncated_dof(dof) if dof else None
        parts = {"dof": wording.dof_text(whole)}
        if coverage.probability is None:
            parts["p"] = figures.probability(self.measurand.coverage_probability, 0)
            if whole is None or whole >= FEWEST_DOF_FOR_A_FACTOR:
                return _("about %(p)s coverage") % parts
            real = 1 - 2 * float(special.stdtr(whole, -self.measurand.coverage_factor))
            parts["p"] = figures.probability(real, 0)
            return _("only about %(p)s coverage with %(dof)s degrees of freedom") % parts
        parts["p"] = figures.exact_percent(coverage.probability)
        if whole and not coverage.distribution:
            return _("%(p)s coverage by Student's t with %(dof)s degrees of freedom") % parts
        parts["shape"] = str(wording.DISTRIBUTIONS[coverage.distribution or "normal"])
        return _("%(p)s coverage of a %(shape)s distribution") % parts

    @property
    def floor(self) -> str:
        if not self.evaluated.cmc_governs:
            return ""
        return _(
            "The accredited capability (CMC), %(cmc)s, is reported, since the calculated "
            "%(expanded)s is smaller."
        ) % {
            "cmc": self.evaluated.amount(self.measurand.reported_uncertainty),
            "expanded": self.evaluated.amount(self.measurand.expanded_uncertainty),
        }

    @cached_property
    def methods(self) -> list[MethodRow]:
        result, simulated = self.measurand, self.measurand.monte_carlo
        value, expanded = result.value, result.expanded_uncertainty
        scale = expanded
        if simulated:
            low, high = simulated.symmetric_interval
            scale = min(scale, (high - low) / 2) or scale or (high - low) / 2
        kragten = result.kragten
        rows = [
            MethodRow(
                _("Law of propagation"),
                figures.figure(result.standard_uncertainty),
                interval_text((value - expanded, value + expanded), scale),
            ),
        ]
        # A classic budget is a plain sum, of which Kragten's method has nothing to tell.
        if not table_of(self.evaluated.document):
            figure = figures.figure(kragten.standard_uncertainty) if kragten else "—"
            rows.append(MethodRow(_("Kragten"), figure))
        if simulated:
            name = _("Monte Carlo, %(trials)s trials, %(p)s") % {
                "trials": trials_text(simulated.trials),
                "p": figures.probability(simulated.coverage_probability),
            }
            interval = interval_text(simulated.symmetric_interval, scale)
            rows.append(MethodRow(name, figures.figure(simulated.standard_uncertainty), interval))
        return rows

    @property
    def standard_form(self) -> str:
        """What follows `symbol =`. It never has ±, which would read as an interval."""
        result = self.measurand
        floor = (result.cmc or 0) / result.coverage_factor
        rounded = rounding.round_result(
            result.value, result.standard_uncertainty, self.evaluated.document.rounding, floor
        )
        text = _("%(value)s, standard uncertainty %(u)s") % {
            "value": with_unit(figures.written(rounded.value), result.unit),
            "u": with_unit(figures.written(rounded.uncertainty), result.unit),
        }
        return _("%s (the CMC divided by k)") % text if self.evaluated.cmc_governs else text

    @property
    def asymmetric_form(self) -> str:
        """What follows `symbol =`, if there is a Monte Carlo interval."""
        result, simulated = self.measurand, self.measurand.monte_carlo
        if simulated is None:
            return ""
        low, high = simulated.symmetric_interval
        value = rounding.round_result(result.value, (high - low) / 2).value
        parts = {
            "value": with_unit(figures.written(value), result.unit),
            "p": figures.probability(simulated.coverage_probability),
            "interval": reported_interval(simulated.symmetric_interval, result.unit),
            "u": self.evaluated.amount(simulated.standard_uncertainty, 2),
            "dof": wording.dof_text(result.effective_dof),
        }
        words = [_("%(value)s, %(p)s coverage interval %(interval)s by Monte Carlo") % parts]
        if not self.evaluated.has_heavy_tails:
            words.append(_("standard uncertainty %(u)s") % parts)
        if result.effective_dof:
            words.append(_("%(dof)s effective degrees of freedom") % parts)
        if result.cmc and (high - low) / 2 < result.cmc:
            words.append(_("narrower than the accredited capability allows"))
        return ", ".join(words)


def amount_of(statement: str) -> str:
    """The statement's own `(1002.7 ± 1.7) mg/L`, with a true minus sign and a raised power."""
    text = statement.partition(" = ")[2].rpartition(", k = ")[0]
    text = re.sub(r"\) × 10\^(-?\d+)", lambda m: f") × {figures.power_of_ten(int(m[1]))}", text)
    return text.replace("(-", "(−", 1) if text.startswith("(-") else text


def trials_text(trials: int) -> str:
    digits = str(trials)
    if digits.rstrip("0") == "1":
        return figures.power_of_ten(len(digits) - 1)
    return f"{trials:,}".replace(",", "\u202f")


def interval_text(interval: Interval, scale: float) -> str:
    """Both ends, to the third significant digit of `scale`."""
    low, high = (figures.figure_beside(end, scale) for end in interval)
    return _("%(low)s to %(high)s") % {"low": low, "high": high}


def reported_interval(interval: Interval, unit: str | None) -> str:
    """Rounded outwards, to the second significant digit of the half-width."""
    low, high = map(rounding.shortest, interval)
    if low != high:
        place = rounding.significant((high - low) / 2, 2).adjusted() - 1
        low = rounding.to_place(low, place, ROUND_FLOOR)
        high = rounding.to_place(high, place, ROUND_CEILING)
    ends = {"low": figures.written(low), "high": figures.written(high)}
    return with_unit(_("%(low)s to %(high)s") % ends, unit)
