"""The small picture of a result, its interval and the zones of its decision rule."""

from dataclasses import dataclass

from compliance.content import Judged
from compliance.engine.conformity.result import Ends
from compliance.engine.conformity.rule import Decision

WIDTH = 120
MARGIN = 0.15
PASSES, IN_DOUBT, FAILS, UNDECIDED = "#d5ebdf", "#fdebc0", "#f9dad6", "#e7ecee"


@dataclass(frozen=True)
class Zone:
    start: float
    width: float
    colour: str


@dataclass(frozen=True)
class Position:
    """Places along the bar. Later zones are drawn over earlier ones."""

    zones: list[Zone]
    limits: list[float]
    low: float
    value: float
    high: float


def position_of(value: float, interval: tuple[float, float], judged: Judged) -> Position:
    low, high = interval
    lines = (judged.limits, judged.acceptance_limits, judged.rejection_limits)
    shown = [low, high, *(at for ends in lines for at in _given(ends))]
    start, span = min(shown), (max(shown) - min(shown)) or 1.0

    def place(at: float) -> float:
        return round(WIDTH * ((at - start) / span + MARGIN) / (1 + 2 * MARGIN), 2)

    def zone(ends: Ends, colour: str) -> Zone:
        left = 0 if ends.lower is None else place(ends.lower)
        right = WIDTH if ends.upper is None else place(ends.upper)
        return Zone(left, round(max(right - left, 0), 2), colour)

    layers = [
        (Ends(), FAILS),
        (judged.rejection_limits if judged.rejection_text else None, IN_DOUBT),
        (judged.acceptance_limits, PASSES),
    ]
    if judged.decision is Decision.NO_DECISION:
        layers = [(Ends(), UNDECIDED)]
    return Position(
        [zone(ends, colour) for ends, colour in layers if ends],
        [place(at) for at in _given(judged.limits)],
        *map(place, (low, value, high)),
    )


def _given(ends: Ends | None) -> list[float]:
    return [at for at in (ends.lower, ends.upper) if at is not None] if ends else []
