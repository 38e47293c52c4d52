"""A fitted calibration curve, in the form that a document or a result carries."""

from math import comb
from typing import Annotated, Self

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field, model_validator

from gas.engine.calibration.document import Method
from gas.engine.matrices import Floats, correlation_of, in_range_of_floats, uncertainties_of
from guardband.documents import NonNegative, Part, Positive
from guardband.errors import DocumentError
from guardband.fields import Count

# What rounding may leave of asymmetry, or of a negative eigenvalue, in a correlation matrix.
ROUNDING = 1e-9

Terms = Annotated[list[float], Field(min_length=2, max_length=4)]


def powers_of(t: Floats, order: int) -> Floats:
    """1, t, ..., t^order along a new last axis."""
    powers: Floats = t[..., None] ** np.arange(order + 1)
    return powers


def derivative_of(coefficients: Floats) -> Floats:
    """The coefficients of a polynomial's derivative, padded to the same length."""
    derivative = np.zeros(len(coefficients))
    derivative[:-1] = coefficients[1:] * np.arange(1, len(coefficients))
    return derivative


class Curve(Part):
    """x = c0 + c1 t + ... with t = (y - centre)/scale, and the covariance of c.

    In powers of the response y itself, a variance would be a small difference of huge terms.
    """

    method: Method
    centre: float
    scale: Positive
    coefficients: Terms
    covariance: Annotated[list[Terms], Field(max_length=4)]
    lowest_response: float
    highest_response: float
    point_count: Count
    # Null for the unweighted straight line.
    goodness_of_fit: NonNegative | None = None

    @model_validator(mode="after")
    def _could_have_been_fitted(self) -> Self:
        size = len(self.coefficients)
        if [len(row) for row in self.covariance] != [size] * size:
            message = "This needs one row and one column for each coefficient."
            raise DocumentError.at("covariance", message=message)
        if not _is_covariance(np.array(self.covariance)):
            message = "No fit can have given this covariance. Fit the curve again."
            raise DocumentError.at("covariance", message=message)
        if self.method == "straight_line" and size != 2:
            raise DocumentError.at("coefficients", message="A straight line has 2 coefficients.")
        if self.lowest_response >= self.highest_response:
            message = "This must be above the lowest response."
            raise DocumentError.at("highest_response", message=message)
        if self.point_count <= size:
            message = f"This curve needs at least {size + 1} reference gases."
            raise DocumentError.at("point_count", message=message)
        return self

    @property
    def order(self) -> int:
        return len(self.coefficients) - 1

    def covers(self, response: float) -> bool:
        return self.lowest_response <= response <= self.highest_response

    def value(self, responses: ArrayLike) -> Floats:
        """G(y)."""
        return self._polynomial(np.array(self.coefficients), responses)

    def slope(self, responses: ArrayLike) -> Floats:
        """dG/dy."""
        return self._polynomial(derivative_of(np.array(self.coefficients)), responses) / self.scale

    def effects(self, responses: ArrayLike) -> Floats:
        """Independent shifts of G(y) along a new last axis. Their squares sum to g^T Vb g."""
        return self._powers(responses) @ self._root()

    def is_monotonic(self) -> bool:
        """Whether the slope keeps its sign over the range. A cubic's turns at the inflection."""
        places = [self.lowest_response, self.highest_response]
        if self.order == 3 and self.coefficients[3]:
            inflection = self.centre - self.scale * self.coefficients[2] / self.coefficients[3] / 3
            places += [inflection] if self.covers(inflection) else []
        slopes = self.slope(places)
        return not slopes.min() < 0 < slopes.max()

    def in_powers_of_response(self) -> tuple[Floats, Floats]:
        """b0, b1, ... of x = b0 + b1 y + ..., and their covariance."""
        terms = range(self.order + 1)
        shift = -self.centre / self.scale
        binomials = np.array([[comb(j, i) * shift ** max(j - i, 0) for j in terms] for i in terms])
        change = binomials / powers_of(np.array(self.scale), self.order)[:, None]
        root = change @ self._root()
        return change @ self.coefficients, root @ root.T

    def _powers(self, responses: ArrayLike) -> Floats:
        centred = (np.asarray(responses, dtype=np.float64) - self.centre) / self.scale
        return powers_of(np.asarray(centred), self.order)

    def _polynomial(self, coefficients: Floats, responses: ArrayLike) -> Floats:
        # Not a matrix product, which may round equal responses differently.
        return np.asarray((self._powers(responses) * coefficients).sum(axis=-1))

    def _root(self) -> Floats:
        """L with L L^T = the covariance, which may be singular."""
        covariance = np.array(self.covariance)
        sizes, directions = np.linalg.eigh(correlation_of(covariance))
        root: Floats = uncertainties_of(covariance)[:, None] * directions * np.sqrt(sizes.clip(0))
        return root


@in_range_of_floats("covariance")
def _is_covariance(matrix: Floats) -> bool:
    spread = uncertainties_of(matrix)
    if (matrix.diagonal() < 0).any() or (
        abs(matrix) * (1 - ROUNDING) > np.outer(spread, spread)
    ).any():
        return False
    correlation = correlation_of(matrix)
    asymmetry = abs(correlation - correlation.T).max()
    return bool(asymmetry <= ROUNDING and np.linalg.eigvalsh(correlation)[0] >= -ROUNDING)
