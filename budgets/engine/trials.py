"""Monte Carlo trials, in blocks that each have their own stream of random numbers.

A block depends only on the document, the seed and the block's number, so the result is the same to
the last bit however many threads share the work.
"""

import math
import os
from collections import deque
from collections.abc import Generator as Yields
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np
from numpy.random import SFC64, Generator, SeedSequence

from budgets.engine.correlation import Group
from budgets.engine.derivatives import Array
from budgets.engine.distributions import draw
from budgets.engine.inputs import Quantity
from budgets.engine.propagation import Situation
from guardband.units import ResolvedUnit

# Small enough for a block's arrays to stay in the processor's cache. Changing either size changes
# the draws that a seed gives.
BLOCK = 2**15
WIDE_BLOCK = 2**13
WIDE_FROM = 100
MOST_THREADS = 8
ZERO_EIGENVALUE = 1e-12


class Sampler:
    def __init__(self, situation: Situation, units: Sequence[ResolvedUnit], seed: int) -> None:
        self.model = situation.expansion.model
        self.quantities = situation.quantities
        self.units = units
        self.seed = seed
        self.drawn = [
            at for at in self.model.used_inputs if self.quantities[at].standard_uncertainty
        ]
        self.stated = self._roots(situation.dependence.stated)
        self.paired = self._roots(situation.dependence.paired)

    @property
    def block_size(self) -> int:
        return BLOCK if len(self.drawn) + len(self.model.names) < WIDE_FROM else WIDE_BLOCK

    @property
    def reordered(self) -> list[Quantity]:
        """The inputs whose correlation is imposed by ranks, and so is not quite as stated."""
        members = [self.quantities[at] for group in self.stated for at in group.members]
        return [quantity for quantity in members if not _is_normal(quantity)]

    def blocks(self, sizes: Sequence[int], threads: int | None) -> Yields[Array, None, None]:
        """The blocks in order. Only a few are made ahead, so stopping early wastes little."""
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
        """A row for each measurand, in its own unit, and a column for each valid trial."""
        random = Generator(SFC64(SeedSequence(self.seed, spawn_key=(number,))))
        values = np.empty((len(self.units), size))
        with np.errstate(all="ignore"):
            results = self.model.measurands_at(self._inputs(random, size))
            for row, result, unit in zip(values, results, self.units, strict=True):
                np.subtract(result, unit.offset, out=row)
                row /= unit.scale
        valid = np.isfinite(values).all(axis=0)
        return values if valid.all() else values[:, valid]

    def _inputs(self, random: Generator, size: int) -> list[Array | float]:
        deviations = self._paired(random, size) | self._stated(random, size)
        inputs: list[Array | float] = [quantity.si_value for quantity in self.quantities]
        for at in self.drawn:
            quantity = self.quantities[at]
            draws = deviations[at] if at in deviations else _alone(quantity, random, size)
            draws *= quantity.unit.scale
            draws += quantity.si_value
            inputs[at] = draws
        return inputs

    def _paired(self, random: Generator, size: int) -> dict[int, Array]:
        """A multivariate t for the readings, to which each input's other components are added."""
        deviations = {}
        for members, root in self.paired:
            dof = self.quantities[members[0]].effects[0].dof
            scores = root @ random.standard_normal((len(members), size))
            scores /= np.sqrt(random.chisquare(dof, size) / dof)
            for at, row in zip(members, scores, strict=True):
                quantity = self.quantities[at]
                row *= quantity.effects[0].standard_uncertainty
                deviations[at] = row + _alone(quantity, random, size, start=1)
        return deviations

    def _stated(self, random: Generator, size: int) -> dict[int, Array]:
        deviations = {}
        for members, root in self.stated:
            scores = root @ random.standard_normal((len(members), size))
            for at, row in zip(members, scores, strict=True):
                quantity = self.quantities[at]
                if _is_normal(quantity):
                    row *= quantity.standard_uncertainty
                else:
                    row[np.argsort(row)] = np.sort(_alone(quantity, random, size))
                deviations[at] = row
        return deviations

    def _roots(self, groups: Sequence[Group]) -> list[Group]:
        """The groups among the inputs that are drawn, each with the square root of its matrix."""
        drawn, roots = set(self.drawn), []
        for members, matrix in groups:
            kept = [place for place, at in enumerate(members) if at in drawn]
            if len(kept) > 1:
                root = _square_root(matrix[np.ix_(kept, kept)])
                roots.append(Group([members[place] for place in kept], root))
        return roots


def _alone(quantity: Quantity, random: Generator, size: int, start: int = 0) -> Array:
    """The sum of an input's components, from the one at `start`."""
    total, part = np.zeros(size), np.empty(size)
    for effect in quantity.effects[start:]:
        if effect.counted and effect.standard_uncertainty:
            draw(effect, quantity.value, random, part)
            total += part
    return total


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
