"""The standard normal distribution, or Student's t, with tails that keep their digits."""

import math
from dataclasses import dataclass

from scipy import special

from guardband.errors import DocumentError


@dataclass(frozen=True)
class Shape:
    """Student's t with `dof` as it stands, unrounded; normal when it is None."""

    dof: float | None = None

    def cdf(self, z: float) -> float:
        return float(special.ndtr(z) if self.dof is None else special.stdtr(self.dof, z))

    def multiple_for_tail(self, tail: float) -> float:
        """The z >= 0 beyond which lies `tail`, of at most one half."""
        if tail == 0.5:
            return 0.0
        z = float(special.ndtri(tail) if self.dof is None else special.stdtrit(self.dof, tail))
        # Far below one degree of freedom, SciPy returns the end of its search and not a quantile.
        if not math.isclose(self.cdf(z), tail, rel_tol=1e-6):
            raise DocumentError.at(
                "dof", message="These degrees of freedom are too few to give a guard band."
            )
        return abs(z)

    def log_between(self, low: float, high: float) -> float:
        """The logarithm of the area between two points, which holds where the area underflows."""
        if low >= high:
            return -math.inf
        if low > 0:
            low, high = -high, -low
        smaller, larger = self._log_cdf(low), self._log_cdf(high)
        if smaller >= larger:
            return -math.inf
        return larger + math.log(-math.expm1(smaller - larger))

    def _log_cdf(self, z: float) -> float:
        if self.dof is None:
            return float(special.log_ndtr(z))
        area = self.cdf(z)
        return math.log(area) if area else -math.inf
