"""Monte Carlo trials, in blocks that each have their own stream of random numbers.

A block depends only on the document, the seed and the block's number, so the result is the same to
the last bit however many threads share the work.
"""

import math
import os
from collections import deque
from collections.abc import Generator as Yields
from collections.abc import Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

import numpy as np
from numpy.random import SFC64, Generator, SeedSequence

from budgets.engine.budget.correlation import Group
from budgets.engine.budget.derivatives import Array
from budgets.engine.budget.distributions import draw
from budgets.engine.budget.inputs import Quantity
from budgets.engine.budget.propagation import Situation
from guardband.units import ResolvedUnit

# Threads take turns at Python's lock between operations on arrays, so on small blocks they mostly
# wait. Changing any of these sizes changes the draws that a seed gives.
LARGEST_BLOCK = 2**16
SMALLEST_BLOCK = 2**10
VALUES_A_THREAD = 2**21
MOST_THREADS = 8
ZERO_EIGENVALUE = 1e-12


class Sampler:
    def __init__(self, situation: Situation, units: Sequence[ResolvedUnit], seed: int) -> None:
        self.model = situation.expansion.model
        self.quantities = situation.quantities
        self.units = units
        self.seed = seed
        self.drawn = {
            at for at in self.model.used_inputs if self.quantities[at].standard_uncertainty
        }
        self.stated = self._roots(situation.dependence.stated)
        self.paired = self._roots(situation.dependence.paired)

    @property
    def block_size(self) -> int:
        """As large as the memory allowed to a thread permits."""
        correlated = sum(len(group.members) for group in (*self.stated, *self.paired))
        arrays = self.model.most_held + correlated + len(self.units)
        return max(SMALLEST_BLOCK, min(LARGEST_BLOCK, VALUES_A_THREAD // arrays))

    @property
    def reordered(self) -> list[Quantity]:
        """The inputs whose correlation is imposed by ranks, and so is not quite as stated."""
        members = [self.quantities[at] for group in self.stated for at in group.members]
        return [quantity for quantity in members if not _is_normal(quantity)]

    def blocks(self, trials: int, threads: int | None) -> Yields[Array, None, None]:
        """The blocks in order. Only a few are made ahead, so stopping early wastes little."""
        full = self.block_size
        sizes = [min(full, trials - start) for start in range(0, trials, full)]
        workers = min(threads or _processors(), len(sizes))
        if workers <= 1:
            yield from (self.block(number, size) for number, size in enumerate(sizes))
            return
        pool = ThreadPoolExecutor(workers, thread_name_prefix="monte-carlo")
        pending: deque[Future[Array]] = deque()
        try:
            for number, size in enumerate(sizes):
                pending.append(pool.submit(self.block, number, size))
                if len(pending) > 2 * workers:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            pool.shutdown(cancel_futures=True)

    def block(self, number: int, size: int) -> Array:
        """A row for each measurand, in its own unit, and a column for each trial."""
        random = Generator(SFC64(SeedSequence(self.seed, spawn_key=(number,))))
        values = np.empty((len(self.units), size))
        with np.errstate(all="ignore"):
            correlated = self._paired(random, size) | self._stated(random, size)
            results = self.model.measurands_from(partial(self._input, random, size, correlated))
            for row, result, unit in zip(values, results, self.units, strict=True):
                np.subtract(result, unit.offset, out=row)
                row /= unit.scale
        return values

    def _input(
        self, random: Generator, size: int, correlated: Mapping[int, Array], at: int
    ) -> Array | float:
        """Drawn only when it is needed, so that a block holds few arrays, and those in cache."""
        quantity = self.quantities[at]
        if at not in self.drawn:
            return quantity.si_value
        draws = correlated[at] if at in correlated else _alone(quantity, random, size)
        draws += quantity.si_value
        return draws

    def _paired(self, random: Generator, size: int) -> dict[int, Array]:
        """A multivariate t for the readings, to which each input's other components are added."""
        deviations = {}
        for members, root in self.paired:
            dof = self.quantities[members[0]].effects[0].dof
            scores = _scores(root, random, size)
            scores /= np.sqrt(random.chisquare(dof, size) / dof)
            for at, row in zip(members, scores, strict=True):
                quantity = self.quantities[at]
                row *= quantity.effects[0].standard_uncertainty * quantity.unit.scale
                deviations[at] = row + _alone(quantity, random, size, start=1)
        return deviations

    def _stated(self, random: Generator, size: int) -> dict[int, Array]:
        deviations = {}
        for members, root in self.stated:
            scores = _scores(root, random, size)
            for at, row in zip(members, scores, strict=True):
                quantity = self.quantities[at]
                if _is_normal(quantity):
                    row *= quantity.si_uncertainty
                else:
                    row[np.argsort(row)] = np.sort(_alone(quantity, random, size))
                deviations[at] = row
        return deviations

    def _roots(self, groups: Sequence[Group]) -> list[Group]:
        """The groups among the inputs that are drawn, each with the square root of its matrix."""
        roots = []
        for members, matrix in groups:
            kept = [place for place, at in enumerate(members) if at in self.drawn]
            if len(kept) > 1:
                root = _square_root(matrix[np.ix_(kept, kept)])
                roots.append(Group([members[place] for place in kept], root))
        return roots


def _alone(quantity: Quantity, random: Generator, size: int, start: int = 0) -> Array:
    """The sum of an input's components in SI, from the one at `start`."""
    effects = [it for it in quantity.effects[start:] if it.counted and it.standard_uncertainty]
    if not effects:
        return np.zeros(size)
    total = np.empty(size)
    draw(effects[0], quantity.value, quantity.unit.scale, random, total)
    for effect in effects[1:]:
        part = np.empty(size)
        draw(effect, quantity.value, quantity.unit.scale, random, part)
        total += part
    return total


def _scores(root: Array, random: Generator, size: int) -> Array:
    """Rows of standard normal draws, whose correlation matrix is the square of `root`."""
    return root @ random.standard_normal((len(root), size))


def _is_normal(quantity: Quantity) -> bool:
    return all(e.distribution == "normal" and math.isinf(e.dof) for e in quantity.active_effects)


def _square_root(matrix: Array) -> Array:
    """The symmetric root. Unlike Cholesky's it exists at r = 1, and it is unique."""
    values, vectors = np.linalg.eigh(matrix)
    root: Array = (vectors * np.sqrt(np.where(values > ZERO_EIGENVALUE, values, 0))) @ vectors.T
    return root


def _processors() -> int:
    allowed = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(allowed or 1, MOST_THREADS)
