"""Everything that can be shown of one measurand, each part worked out when a template asks."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from budgets.display.budget import advice, combination, correlations, fishbone, histogram, table
from budgets.display.budget.evaluated import Evaluated
from budgets.display.budget.report import Report, interval_text, trials_text
from budgets.display.budget.verdict import Verdict, verdict_of
from budgets.display.budget.wording import with_unit
from budgets.engine.budget.result import MeasurandResult
from guardband import figures


@dataclass(frozen=True)
class KragtenRow:
    symbol: str
    shifted_input: str
    shifted_value: str
    difference: float


@dataclass(frozen=True)
class MeasurandView:
    evaluated: Evaluated

    @property
    def result(self) -> MeasurandResult:
        return self.evaluated.result

    @property
    def description(self) -> str:
        return self.evaluated.entry.description or ""

    @cached_property
    def report(self) -> Report:
        return Report(self.evaluated)

    @cached_property
    def verdict(self) -> Verdict | None:
        return verdict_of(self.evaluated)

    @cached_property
    def chart(self) -> histogram.Chart | None:
        return histogram.chart_of(self.result)

    @cached_property
    def diagram(self) -> fishbone.Fishbone | None:
        return fishbone.fishbone_of(self.evaluated)

    @cached_property
    def improvement(self) -> advice.Advice | None:
        return advice.advice_for(self.evaluated)

    @cached_property
    def rows(self) -> list[table.InputRow]:
        return table.input_rows(self.evaluated)

    @cached_property
    def covariances(self) -> correlations.Correlations | None:
        return correlations.correlations_of(self.evaluated)

    @cached_property
    def steps(self) -> list[combination.Step]:
        return list(combination.steps_of(self.evaluated))

    @cached_property
    def kragten_rows(self) -> list[KragtenRow]:
        kragten = self.result.kragten
        if kragten is None:
            return []
        return [
            KragtenRow(
                found.symbol,
                with_unit(_beside(found.value + u, u), found.unit),
                _beside(shift.shifted_value, kragten.standard_uncertainty),
                shift.difference,
            )
            for found, shift in zip(self.result.inputs, kragten.inputs, strict=True)
            if (u := found.standard_uncertainty)
        ]

    @property
    def simulated_figures(self) -> list[tuple[str, str]]:
        simulated = self.result.monte_carlo
        if simulated is None:
            return []
        unit, (low, high) = self.result.unit, simulated.symmetric_interval
        scale = (high - low) / 2
        rows = [
            (_("Trials"), trials_text(simulated.trials)),
            (_("Seed"), str(simulated.seed)),
            (_("Coverage probability"), figures.probability(simulated.coverage_probability)),
            (_("Mean"), with_unit(figures.figure_beside(simulated.mean, scale), unit)),
            (_("Interval with equal tails"), with_unit(interval_text((low, high), scale), unit)),
            (
                _("Shortest interval"),
                with_unit(interval_text(simulated.shortest_interval, scale), unit),
            ),
        ]
        if simulated.invalid_fraction:
            rows.append((_("Trials left out"), figures.share(simulated.invalid_fraction)))
        return rows


def _beside(number: float, uncertainty: float) -> str:
    return figures.figure_beside(number, uncertainty, table.DIGITS)
