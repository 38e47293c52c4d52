"""A budget, compiled once and then evaluated for any number of points."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from budgets.engine.budget import kragten, molar_mass, monte_carlo, sources, temperature
from budgets.engine.budget.compiling import compile_model
from budgets.engine.budget.correlation import as_correlation, dependence_of, links_of
from budgets.engine.budget.derivatives import Array, Expansion
from budgets.engine.budget.dimensions import check_dimensions
from budgets.engine.budget.document import BudgetDocument, Input, Measurand
from budgets.engine.budget.inputs import Quantity, input_cautions, quantity_of, unit_text
from budgets.engine.budget.propagation import Estimate, Situation, estimate
from budgets.engine.budget.reporting import cmc_cautions, report
from budgets.engine.budget.result import BudgetResult, Matrix
from budgets.engine.refusals import each, refusing_overflow
from guardband.documents import Caution, Run
from guardband.errors import within


@dataclass(frozen=True)
class Outcome:
    result: BudgetResult
    draws: dict[str, Array]


class Calculator:
    def __init__(self, document: BudgetDocument) -> None:
        self.document = document
        self.model = compile_model(document)
        self.links = links_of(document.correlations, self.model.positions)
        self.weights = molar_mass.weights_of(document.atomic_weights)
        if document.monte_carlo:
            monte_carlo.check_trials(document.monte_carlo, document.coverage.nominal_probability)
        self._checked_units: set[tuple[str | None, ...]] = set()
        self._latest: dict[str, Quantity] = {}

    def check_units(self, inputs: Sequence[Input], measurands: Sequence[Measurand]) -> None:
        texts = (*map(unit_text, inputs), *(entry.unit for entry in measurands))
        if self.document.check_units and texts not in self._checked_units:
            check_dimensions(self.model, inputs, measurands)
            self._checked_units.add(texts)

    def evaluate(
        self, inputs: Sequence[Input], measurands: Sequence[Measurand], run: Run
    ) -> Outcome:
        self.check_units(inputs, measurands)
        situation = self.situation(inputs)
        estimates = [estimate(situation, index, entry) for index, entry in enumerate(measurands)]
        result = self._first_order(situation, estimates)
        if not (self.document.monte_carlo and run.simulate):
            return Outcome(result, {})
        simulation = monte_carlo.simulate(situation, estimates, self.document.monte_carlo, run)
        for measurand, summary in zip(result.measurands, simulation.results, strict=True):
            measurand.monte_carlo = summary
        result.monte_carlo_correlation = simulation.correlation
        result.warnings += simulation.cautions
        symbols = [entry.symbol for entry in measurands]
        return Outcome(result, dict(zip(symbols, simulation.draws, strict=True)))

    def situation(self, inputs: Sequence[Input]) -> Situation:
        quantities = each("inputs", inputs, self._quantity)
        dependence = dependence_of(self.links, quantities)
        values = [quantity.si_value for quantity in quantities]
        uncertainties = [quantity.si_uncertainty for quantity in quantities]
        expansion = Expansion(self.model, values, uncertainties)
        return Situation(self.document, quantities, dependence, expansion)

    def _quantity(self, entry: Input) -> Quantity:
        """Evaluates an input, unless it is the very one that the point before had."""
        latest = self._latest.get(entry.symbol)
        if latest is None or latest.entry is not entry:
            sources.check_sources(entry, self.model.positions)
            latest = quantity_of(entry, self.weights, self.document.check_units)
            self._latest[entry.symbol] = latest
        return latest

    def _first_order(self, situation: Situation, estimates: list[Estimate]) -> BudgetResult:
        cautions = list(self._input_cautions(situation.quantities))
        results = []
        shifts = kragten.differences(situation.expansion)
        for index, found in enumerate(estimates):
            with within("measurands", index), refusing_overflow(found.entry.symbol):
                table = kragten.table_of(situation, found, shifts[index])
                results.append(report(situation, found, table))
            cautions += found.cautions
            cautions += kragten.kragten_cautions(found, table) + cmc_cautions(results[-1])
        return BudgetResult(
            warnings=cautions,
            measurands=results,
            input_correlation=situation.dependence.matrix.tolist(),
            measurand_correlation=_measurand_correlation(situation, estimates),
            monte_carlo_correlation=None,
            points=None,
        )

    def _input_cautions(self, quantities: Sequence[Quantity]) -> Iterator[Caution]:
        yield from self.model.cautions
        yield from input_cautions(quantities)
        if self.document.check_units:
            yield from temperature.degree_cautions(quantities)
        yield from sources.shared_elements(quantities, self.links)
        yield from sources.source_cautions(quantities)


def _measurand_correlation(situation: Situation, estimates: list[Estimate]) -> Matrix:
    if len(estimates) == 1:
        return [[1.0]]
    shares = np.array(
        [np.array(e.contributions) / (e.standard_uncertainty or np.inf) for e in estimates]
    )
    matrix: Matrix = as_correlation(shares @ situation.dependence.matrix @ shares.T).tolist()
    return matrix
