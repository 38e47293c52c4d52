"""Parts of a whole as labelled bars, which `charts/shares.html` draws."""

from dataclasses import dataclass

from guardband import figures
from lab.charts.layers import Colour

LENGTH, SHORTEST = 300, 1.5


@dataclass(frozen=True)
class Share:
    """`is_part` sets it under the share before it. `limit` is marked on its bar."""

    label: str
    fraction: float
    is_part: bool = False
    limit: float | None = None

    @property
    def text(self) -> str:
        return figures.share(self.fraction)

    @property
    def colour(self) -> Colour:
        return Colour.SOFT if self.is_part else Colour.ACCENT

    @property
    def length(self) -> str:
        return f"{max(_along(self.fraction), SHORTEST) if self.fraction > 0 else 0:.1f}"

    @property
    def limit_position(self) -> str:
        return "" if self.limit is None else f"{_along(self.limit):.1f}"


def _along(fraction: float) -> float:
    return min(fraction, 1) * LENGTH
