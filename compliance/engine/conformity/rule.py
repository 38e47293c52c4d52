"""Decision rules (ILAC-G8, section 4; Eurachem/CITAC compliance guide, section 4)."""

from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_EVEN, ROUND_HALF_UP, Context, Decimal
from enum import IntEnum, StrEnum
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from compliance.engine.conformity.guard_bands import GuardBand, TwoSided
from compliance.engine.magnitudes import Size
from guardband.documents import Part, Text
from guardband.errors import DocumentError
from guardband.rounding import EXACT

MOST_DECIMALS = 100
CAPS = (
    "maximum_standard_uncertainty",
    "maximum_expanded_uncertainty",
    "minimum_test_uncertainty_ratio",
)
FLOAT_DIGITS = Context(prec=15)
MODES = {"half_even": ROUND_HALF_EVEN, "half_up": ROUND_HALF_UP, "truncate": ROUND_DOWN}


class Decision(StrEnum):
    """From best to worst, and then the absence of a decision."""

    PASS = "pass"
    CONDITIONAL_PASS = "conditional_pass"
    INCONCLUSIVE = "inconclusive"
    CONDITIONAL_FAIL = "conditional_fail"
    FAIL = "fail"
    NO_DECISION = "no_decision"


SEVERITY = {decision: rank for rank, decision in enumerate(Decision)}


class Shift(IntEnum):
    """Where a rule draws a line, counted in guard bands outwards from a specification limit."""

    INNER = -1
    NONE = 0
    OUTER = 1


@dataclass(frozen=True)
class Scheme:
    """Where pass ends and fail begins, and the outcomes between, on each side of the limit."""

    acceptance: Shift
    rejection: Shift
    just_inside: Decision = Decision.FAIL
    just_outside: Decision = Decision.FAIL

    @property
    def is_binary(self) -> bool:
        return self.acceptance is self.rejection


RuleType = Literal[
    "simple_acceptance", "guarded_acceptance", "guarded_rejection", "conditional", "inconclusive"
]
SCHEMES: dict[RuleType, Scheme] = {
    "simple_acceptance": Scheme(Shift.NONE, Shift.NONE),
    "guarded_acceptance": Scheme(Shift.INNER, Shift.INNER),
    "guarded_rejection": Scheme(Shift.OUTER, Shift.OUTER),
    "conditional": Scheme(
        Shift.INNER, Shift.OUTER, Decision.CONDITIONAL_PASS, Decision.CONDITIONAL_FAIL
    ),
    "inconclusive": Scheme(Shift.INNER, Shift.OUTER, Decision.INCONCLUSIVE, Decision.INCONCLUSIVE),
}


class DecisionRounding(Part):
    """Rounding that a rule prescribes before the comparison, as opposed to that for display."""

    decimals: Annotated[int, Field(ge=-MOST_DECIMALS, le=MOST_DECIMALS)]
    mode: Literal["half_even", "half_up", "truncate"] = "half_even"
    limits: bool = False

    @property
    def step(self) -> Decimal:
        return Decimal(1).scaleb(-self.decimals)

    def apply(self, number: float, *, just_under: bool = False) -> float:
        """Rounds in decimal from 15 digits, so that 2.675 is the tie that it looks like."""
        written = FLOAT_DIGITS.create_decimal_from_float(number)
        if just_under:
            written = written.next_minus(EXACT)
        # Adding zero turns -0.0 into 0.0.
        return float(written.quantize(self.step, MODES[self.mode], EXACT)) + 0.0


class Rule(Part):
    type: RuleType
    guard_band: GuardBand | None = None
    uncertainty_at: Literal["limit", "result"] = "limit"
    replicates: Literal["mean", "each"] = "mean"
    rounding: DecisionRounding | None = None
    maximum_standard_uncertainty: Size | None = None
    maximum_expanded_uncertainty: Size | None = None
    minimum_test_uncertainty_ratio: Size | None = None
    reference: Text | None = None
    notes: Text | None = None

    @property
    def scheme(self) -> Scheme:
        return SCHEMES[self.type]

    @property
    def caps_uncertainty(self) -> bool:
        return any(getattr(self, key) for key in CAPS)

    @model_validator(mode="after")
    def _check_guard_band(self) -> Self:
        band, simple = self.guard_band, self.type == "simple_acceptance"
        if band is None and not simple:
            raise DocumentError.at("guard_band", message="This kind of rule needs a guard band.")
        if band and simple:
            raise DocumentError.at(
                "guard_band",
                message="Simple acceptance has no guard band. Remove it, or choose another rule.",
            )
        if band and isinstance(band.basis, TwoSided) and self.type != "guarded_acceptance":
            raise DocumentError.at(
                "guard_band", band.key, message="This guard band suits only guarded acceptance."
            )
        return self
