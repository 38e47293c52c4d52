"""Degrees of freedom and coverage factors (JCGM 100, annex G). Infinite dof is `math.inf`."""

import math
from collections.abc import Iterable
from typing import Annotated, NamedTuple, Self

from pydantic import model_validator
from scipy import special

from guardband.documents import Caution, Part, Positive, Probability
from guardband.errors import DocumentError
from guardband.hints import Shown, gettext_noop

# Keeps a whole number that rounding left just short, such as 8.999999999, from losing a unit.
TRUNCATION_SLACK = 1e-6
FEWEST_DOF_FOR_A_FACTOR = 9
# From here on Student's t and the normal distribution agree to a float's precision.
NORMAL_DOF = 1e17


class Term(NamedTuple):
    """An independent part of a combined uncertainty."""

    standard_uncertainty: float
    dof: float = math.inf


class Coverage(Part):
    """How a standard uncertainty is expanded: by a fixed factor, or to a probability."""

    factor: Annotated[
        Positive | None,
        Shown(gettext_noop("Coverage factor k"), gettext_noop("Usually 2, for about 95 %.")),
    ] = None
    probability: Annotated[
        Probability | None,
        Shown(
            gettext_noop("Coverage probability"),
            gettext_noop("In place of a factor: k is then taken from Student's t."),
            percent=True,
        ),
    ] = None

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        if (self.factor is None) == (self.probability is None):
            raise DocumentError.at(
                message="Give either a coverage factor or a coverage probability, and not both."
            )
        if self.probability is not None and not student_factor(self.probability, math.inf):
            raise DocumentError.at("probability", message="This probability is too close to 0.")
        return self

    @property
    def nominal_probability(self) -> float:
        """The probability asked for, or the one that the factor gives a normal distribution."""
        if self.factor is not None:
            return math.erf(self.factor / math.sqrt(2))
        assert self.probability is not None
        return self.probability


DEFAULT_COVERAGE = Coverage(factor=2)


def effective_dof(terms: Iterable[Term]) -> float:
    """Welch-Satterthwaite degrees of freedom (G.4.1); infinite if every term's is."""
    present = [term for term in terms if term.standard_uncertainty]
    if len(present) == 1:
        return present[0].dof
    total = math.hypot(*(term.standard_uncertainty for term in present))
    # Ratios first, since the fourth power of an uncertainty may overflow or vanish.
    denominator = sum((term.standard_uncertainty / total) ** 4 / term.dof for term in present)
    return 1 / denominator if denominator else math.inf


def truncated_dof(dof: float) -> float:
    """The next lower whole number (G.6.4). Below 1 there is none, and the dof is kept."""
    return dof if math.isinf(dof) else float(math.floor(dof + TRUNCATION_SLACK)) or dof


def student_factor(probability: float, dof: float) -> float:
    """The k for which ±k holds `probability` of Student's t. The dof need not be whole."""
    # From the tail, because (1 + p)/2 loses the digits of a p that is close to 1.
    tail = (1 - probability) / 2
    return abs(float(special.ndtri(tail) if dof >= NORMAL_DOF else special.stdtrit(dof, tail)))


def coverage_factor(coverage: Coverage, dof: float) -> float:
    if coverage.factor is not None:
        return coverage.factor
    return student_factor(coverage.nominal_probability, truncated_dof(dof))


def rectangular_factor(probability: float) -> float:
    return probability * math.sqrt(3)


def trapezoidal_factor(probability: float, beta: float) -> float:
    """For a symmetric trapezoid whose top is `beta` times its base."""
    if beta <= probability / (2 - probability):
        half_width = 1 - math.sqrt((1 - probability) * (1 - beta**2))
    else:
        half_width = probability * (1 + beta) / 2
    return half_width / math.sqrt((1 + beta**2) / 6)


def low_dof_cautions(name: str, coverage: Coverage, dof: float) -> list[Caution]:
    """Warns where a fixed factor covers clearly less than it seems to."""
    if coverage.factor is None or truncated_dof(dof) >= FEWEST_DOF_FOR_A_FACTOR:
        return []
    message = (
        f"The effective degrees of freedom of {name} are only {dof:.3g}, so k = "
        f"{coverage.factor:g} covers less than it seems to. Ask for a coverage probability "
        "instead of a fixed factor, or take more readings."
    )
    return [Caution(code="low_dof", message=message)]


def finite_or_none(dof: float) -> float | None:
    """Degrees of freedom as a result holds them."""
    return dof if math.isfinite(dof) else None
