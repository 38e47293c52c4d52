"""Statistics of many small groups at once."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


class Grouping:
    """Cuts an array into consecutive groups of the given sizes, none of them empty."""

    def __init__(self, sizes: Indices) -> None:
        self.sizes = sizes
        self.count = len(sizes)
        self.starts = np.cumsum(sizes) - sizes
        self.owners = np.repeat(np.arange(self.count), sizes)
        self.dof = len(self.owners) - self.count

    def sums(self, values: Floats | Indices) -> Floats:
        return np.asarray(np.bincount(self.owners, values), dtype=np.float64)

    def means(self, values: Floats) -> Floats:
        # About the first member, so that equal values have exactly their own value as mean.
        firsts: Floats = values[self.starts]
        return firsts + self.sums(values - firsts[self.owners]) / self.sizes

    def medians(self, values: Floats) -> Floats:
        ordered = values[np.lexsort((values, self.owners))]
        lower = ordered[self.starts + (self.sizes - 1) // 2]
        upper = ordered[self.starts + self.sizes // 2]
        return (lower + upper) / 2

    def pairs(self, values: Floats) -> tuple[Floats, Floats]:
        """The first and the second members of the groups of two."""
        starts = self.starts[self.sizes == 2]
        return values[starts], values[starts + 1]

    @property
    def is_even(self) -> bool:
        return bool(np.all(self.sizes == self.sizes[0]))
