"""Propagation of distributions (JCGM 101), and its verdict on the first-order result."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass

import numpy as np

from budgets.engine.budget.components import BELL_SHAPED
from budgets.engine.budget.convergence import Batches, batch_size
from budgets.engine.budget.derivatives import Array
from budgets.engine.budget.document import MonteCarlo
from budgets.engine.budget.propagation import Estimate, Situation
from budgets.engine.budget.result import Matrix, MonteCarloResult
from budgets.engine.budget.summaries import (
    Moments,
    Tails,
    correlation_of,
    gap_between,
    moments_of,
    numerical_tolerance,
)
from budgets.engine.budget.trials import Sampler
from budgets.engine.refusals import check_finite
from guardband.documents import Caution, Run
from guardband.errors import DocumentError, within

FEWEST_OUTSIDE = 10
MOST_INVALID = 0.1
# Student's t has no variance up to here.
HEAVY_TAILED_DOF = 2


@dataclass(frozen=True)
class Simulation:
    """`draws` has a row for each measurand; each row is in an order of its own."""

    results: list[MonteCarloResult]
    correlation: Matrix
    draws: Array
    cautions: list[Caution]


def check_trials(options: MonteCarlo, probability: float) -> None:
    if round(options.most_trials * (1 - probability), 6) < FEWEST_OUTSIDE:
        message = (
            f"With {options.most_trials:,} trials, fewer than {FEWEST_OUTSIDE} fall outside the "
            "coverage interval, too few to find its ends. Ask for more trials or less coverage."
        )
        raise DocumentError.at("monte_carlo", "trials", message=message)


def simulate(
    situation: Situation, estimates: Sequence[Estimate], options: MonteCarlo, run: Run
) -> Simulation:
    probability = situation.document.coverage.nominal_probability
    sampler = Sampler(situation, [estimate.unit for estimate in estimates], options.seed)
    heavy = [_heavy_tailed_inputs(situation, estimate) for estimate in estimates]
    batches = [
        Batches(probability, options.digits, bool(inputs), estimate.noise)
        for estimate, inputs in zip(estimates, heavy, strict=True)
    ]
    draws, trials = _run(sampler, options, probability, batches, run)
    moments = [moments_of(row) for row in draws]
    correlation = correlation_of(draws, moments).tolist()
    results, cautions = [], list(_run_cautions(sampler, estimates, draws.shape[1], trials))
    for index, estimate in enumerate(estimates):
        tails = Tails(draws[index], probability)
        with within("measurands", index):
            result = _result(estimate, moments[index], tails, batches[index], options, trials)
        converged = not options.adaptive or batches[index].is_within(result.tolerance)
        results.append(result)
        cautions += _cautions(estimate.entry.symbol, result, heavy[index], converged)
    return Simulation(results, correlation, draws, cautions)


def _run(
    sampler: Sampler, options: MonteCarlo, probability: float, batches: list[Batches], run: Run
) -> tuple[Array, int]:
    """The valid draws and the number of trials. A run that is not adaptive is one batch."""
    most = options.most_trials
    batch = batch_size(probability) if options.adaptive else most
    # Memory is taken only as it is written, so a run that stops early pays for no more.
    draws = np.empty((len(batches), most))
    start = kept = trials = 0
    with closing(sampler.blocks(most, run.threads)) as blocks:
        for piece in _cut_at_multiples(blocks, batch):
            valid = _valid(piece)
            draws[:, kept : kept + valid.shape[1]] = valid
            kept, trials = kept + valid.shape[1], trials + piece.shape[1]
            run.progress(trials / most)
            if not options.adaptive or trials % batch:
                continue
            if 2 * (kept - start) < batch:
                raise _too_many_invalid(1 - (kept - start) / batch)
            for row, history in zip(draws, batches, strict=True):
                history.add(row[start:kept])
            if all(history.may_stop for history in batches):
                break
            start = kept
    if trials - kept > MOST_INVALID * trials:
        raise _too_many_invalid(1 - kept / trials)
    return draws[:, :kept], trials


def _cut_at_multiples(blocks: Iterable[Array], batch: int) -> Iterator[Array]:
    """The same trials, in pieces none of which runs on past the end of a batch."""
    done = 0
    for block in blocks:
        ends = range(batch - done % batch, block.shape[1], batch)
        yield from np.split(block, ends, axis=1)
        done += block.shape[1]


def _valid(trials: Array) -> Array:
    finite = np.isfinite(trials)
    return trials if finite.all() else trials[:, finite.all(axis=0)]


def _too_many_invalid(fraction: float) -> DocumentError:
    message = (
        f"The model has no real value in {100 * fraction:.3g} % of the trials, over the limit of "
        f"{100 * MOST_INVALID:g} %. Look for an input that can go negative under a root or a "
        "logarithm, and give it a distribution that cannot, such as lognormal."
    )
    return DocumentError.at("monte_carlo", message=message)


def _heavy_tailed_inputs(situation: Situation, estimate: Estimate) -> list[str]:
    return [
        quantity.symbol
        for quantity in (situation.quantities[at] for at in estimate.target.inputs)
        if any(
            effect.distribution in BELL_SHAPED and effect.dof <= HEAVY_TAILED_DOF
            for effect in quantity.active_effects
        )
    ]


def _result(
    estimate: Estimate,
    moments: Moments,
    tails: Tails,
    batches: Batches,
    options: MonteCarlo,
    trials: int,
) -> MonteCarloResult:
    low, high = tails.symmetric_interval
    check_finite(estimate.entry.symbol, moments.mean, moments.standard_deviation, high - low)
    spread = (high - low) / 4 if batches.heavy_tails else moments.standard_deviation
    tolerance = numerical_tolerance(spread, options.digits)
    gap = gap_between(estimate.value, estimate.expanded_uncertainty, (low, high))
    return MonteCarloResult(
        mean=moments.mean,
        standard_uncertainty=moments.standard_deviation,
        symmetric_interval=(low, high),
        shortest_interval=tails.shortest_interval,
        coverage_probability=batches.probability,
        trials=trials,
        seed=options.seed,
        invalid_fraction=(trials - len(tails.draws)) / trials,
        tolerance=tolerance,
        validates_first_order=gap <= max(tolerance, estimate.noise),
        histogram=tails.histogram(),
    )


def _run_cautions(
    sampler: Sampler, estimates: Sequence[Estimate], kept: int, trials: int
) -> Iterator[Caution]:
    if reordered := sampler.reordered:
        yield Caution(
            code="approximate_correlation",
            message="Monte Carlo matches the stated correlations only approximately for inputs "
            f"that are not normal: {', '.join(quantity.symbol for quantity in reordered)}. If that "
            "matters, model the shared cause as an input of its own.",
        )
    if kept < trials:
        symbols = " or ".join(estimate.entry.symbol for estimate in estimates)
        yield Caution(
            code="invalid_draws",
            message=f"In {trials - kept:,} of {trials:,} trials {symbols} "
            "could not be calculated, and those trials were left out. Check whether an input's "
            "distribution reaches impossible values.",
        )


def _cautions(
    symbol: str, result: MonteCarloResult, heavy_inputs: list[str], converged: bool
) -> Iterator[Caution]:
    if heavy_inputs:
        yield Caution(
            code="heavy_tails",
            message=f"The Monte Carlo mean and standard uncertainty of {symbol} are unstable, "
            f"because a component of {', '.join(heavy_inputs)} has 2 or fewer degrees of freedom. "
            "Use only the intervals, or take more readings.",
        )
    if not converged:
        yield Caution(
            code="not_converged",
            message=f"The Monte Carlo result for {symbol} had not settled after {result.trials:,} "
            "trials. Allow more trials, or ask for fewer digits.",
        )
    if not result.validates_first_order:
        yield Caution(
            code="first_order_not_validated",
            message=f"Monte Carlo does not confirm the first-order interval of {symbol}. "
            "Report the Monte Carlo interval.",
        )
