"""Wholes side by side, each a bar cut into its parts, which `charts/stacks.html` draws."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum

from guardband import figures
from lab.charts.layers import Colour
from lab.charts.plot import PAPER
from lab.charts.shares import LENGTH

THINNEST = 0.5


class Texture(Enum):
    """A ground, and a dashed stroke along it, so that parts can be told apart in grey."""

    SOLID = (Colour.ACCENT, "", 0, "")
    PLAIN = (Colour.TINT, "", 0, "")
    BARRED = ("#f3bf8a", Colour.CAUTION, 12, "1.2 2.8")
    LINED = (Colour.PALE, Colour.DARK, 1.2, "none")
    DOTTED = (PAPER, Colour.DARK, 2.5, "2.5 2.5")
    BLOCKED = (Colour.EDGE, PAPER, 7, "3 4")
    RULED = (Colour.DARK, PAPER, 2, "none")

    def __init__(self, ground: str, ink: str, thickness: float, dashes: str) -> None:
        self.ground, self.ink, self.thickness, self.dashes = ground, ink, str(thickness), dashes


@dataclass(frozen=True)
class Source:
    label: str
    texture: Texture


@dataclass(frozen=True)
class Part:
    source: Source
    start: str
    length: str


@dataclass(frozen=True)
class Stack:
    """`shares` gives the parts in words. The `size` of the whole stands beside its bar."""

    label: str
    size: str
    parts: list[Part]
    shares: str


@dataclass(frozen=True)
class Stacks:
    rows: list[Stack]

    @property
    def legend(self) -> list[Source]:
        drawn = {part.source.texture: part.source for row in self.rows for part in row.parts}
        return [drawn[texture] for texture in Texture if texture in drawn]


def stack(label: str, size: str, fractions: Mapping[Source, float]) -> Stack:
    """The fractions add up to 1."""
    parts, shares, start = [], [], 0.0
    for source, fraction in fractions.items():
        length = fraction * LENGTH
        if length >= THINNEST:
            parts.append(Part(source, f"{start:.1f}", f"{length:.1f}"))
            shares.append(f"{source.label} {figures.percent(fraction)}")
        start += length
    return Stack(label, size, parts, ", ".join(shares))
