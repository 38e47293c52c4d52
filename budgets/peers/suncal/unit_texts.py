"""Pint's units, as SUNCAL writes them, in Guardband's spelling.

Only single names reach Pint. A unit that Guardband lacks gives way to coherent SI, with a factor.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice

from budgets.engine.budget.expressions import Expression, Name, Negation, Number, Power, Product
from budgets.engine.budget.parser import parse_equation
from budgets.peers.draft import Draft, refusal
from guardband import units
from guardband.errors import DocumentError
from guardband.numbers import number_text
from guardband.tables.grid import quoted
from guardband.unit_names import PREFIX_WORDS, PREFIXES, TAKE_NO_PREFIX, TAKE_PREFIXES

LONGEST = 200
DEEPEST_DEFINITION = 3
MOST_FACTORS = 24
MOST_UNITS = 1_000
SYMBOLS = {
    **{
        name: symbol for symbol, name in reversed([*TAKE_PREFIXES.items(), *TAKE_NO_PREFIX.items()])
    },
    "inch": "inch",
    "ppm": "ppm",
    "permille": "‰",
    "degree_Celsius": "°C",
    "degree_Fahrenheit": "°F",
    "delta_degree_Celsius": "delta_degC",
    "delta_degree_Fahrenheit": "delta_degF",
    "pound_force_per_square_inch": "psi",
    "standard_atmosphere": "atm",
    "millimeter_Hg": "mmHg",
    "inch_Hg": "inHg",
    "force_kilogram": "kgf",
    "force_pound": "lbf",
    "metric_ton": "t",
    "micron": "µm",
}
PREFIX_SYMBOLS = {
    word: next(sign for sign, own in PREFIXES.items() if own == power).replace("u", "µ")
    for word, power in PREFIX_WORDS.items()
}
SIGNS = {"%": " percent ", "‰": " permille ", "°C": "degC", "°F": "degF", "°": " degree "}
SIGNS |= {"ΔdegC": "delta_degC", "ΔdegF": "delta_degF", "²": "^2", "³": "^3", "·": "*"}


@dataclass(frozen=True)
class Unit:
    """A figure in the file's unit, times `factor`, is one in `text`."""

    text: str = ""
    factor: float = 1.0


@dataclass
class Units:
    draft: Draft
    definitions: dict[str, str]
    found: dict[str, Unit] = field(default_factory=dict)

    @classmethod
    def defined_by(cls, lines: str, draft: Draft) -> "Units":
        """Lines like `stadion = 185 * meter = stadia`, with any other names last."""
        definitions = {}
        for line in lines.splitlines():
            name, meaning, *others = (it.strip() for it in [*line.partition("#")[0].split("="), ""])
            definitions.update(dict.fromkeys(filter(None, [name, *others]), meaning))
        return cls(draft, definitions)

    def of(self, text: str) -> Unit:
        if text.lower() in ("", "none", "dimensionless"):
            return Unit()
        if text not in self.found:
            if len(self.found) >= MOST_UNITS:
                raise refusal(f"The file has more units than the limit of {MOST_UNITS:,}.")
            self.found[text] = self._converted(text)
        return self.found[text]

    def _converted(self, text: str) -> Unit:
        factors = list(islice(self._factors(text, 0), MOST_FACTORS + 1))
        if len(factors) > MOST_FACTORS:
            raise refusal(f"The unit {quoted(text)} has too many factors.")
        factor, powers = 1.0, dict[str, float]()
        for name, power in factors:
            own = Unit("", name) if isinstance(name, float) else _named(name)
            factor *= own.factor**power
            for symbol, times in _parts(own.text):
                powers[symbol] = powers.get(symbol, 0) + power * times
        unit = Unit(written(powers), factor)
        if not 0 < factor < math.inf:
            raise refusal(f"The unit {quoted(text)} is too large or too small.")
        if not math.isclose(factor, 1, rel_tol=1e-15):
            self.draft.note(
                f"Guardband has no unit {quoted(text)}. Figures in it are converted: one is "
                f"{f'{factor:.12g} {unit.text}'.strip()}."
            )
        return unit

    def _factors(self, text: str, depth: int) -> Iterator[tuple[str | float, float]]:
        if len(text) > LONGEST or depth > DEEPEST_DEFINITION:
            raise refusal(f"The unit {quoted(text)} is too long, or is defined by itself.")
        plain = text
        for sign, word in SIGNS.items():
            plain = plain.replace(sign, word)
        plain = re.sub(r"(?<=[\w)])\s+(?=[\w(])", "*", re.sub(r"\sper\s", "/", plain).strip())
        try:
            found = list(_flattened(parse_equation(f"u = {plain}").expression, 1))
        except DocumentError:
            raise refusal(f"The unit {quoted(text)} cannot be carried over.") from None
        for name, power in found:
            if isinstance(name, str) and name in self.definitions:
                inner = self._factors(self.definitions[name], depth + 1)
                yield from ((part, power * times) for part, times in inner)
            else:
                yield name, power


def written(powers: dict[str, float]) -> str:
    def joined(sign: int) -> list[str]:
        sizes = ((symbol, sign * power) for symbol, power in powers.items() if sign * power > 0)
        return [symbol if n == 1 else f"{symbol}^{number_text(n)}" for symbol, n in sizes]

    above, below = "*".join(joined(1)), joined(-1)
    if not below:
        return above
    return f"{above or 1}/{below[0] if len(below) == 1 else '(' + '*'.join(below) + ')'}"


def coherent(dimension: units.Dimension) -> dict[str, float]:
    return {base: n for base, n in zip(units.BASES.values(), dimension, strict=True) if n}


def _parts(text: str) -> Iterator[tuple[str, float]]:
    for part in text.split():
        symbol, _hat, power = part.partition("^")
        yield symbol, float(power or 1)


def _flattened(node: Expression, power: float) -> Iterator[tuple[str | float, float]]:
    match node:
        case Name(name):
            yield name, power
        case Number():
            yield node.value, power
        case Product(first, rest):
            yield from _flattened(first, power)
            for sign, part in rest:
                yield from _flattened(part, power if sign == "*" else -power)
        case Power(base, Number() as exponent):
            yield from _flattened(base, power * exponent.value)
        case Power(base, Negation(Number() as exponent)):
            yield from _flattened(base, -power * exponent.value)
        case _:
            raise refusal("This is not a product of powers.")


@lru_cache(maxsize=256)
def _named(name: str) -> Unit:
    """Its text is a list of symbols with their powers, parted by spaces."""
    if name == "dimensionless":
        return Unit()
    full = units.pint_name(name)
    if full in ("degree_Celsius", "degree_Fahrenheit"):
        return Unit(SYMBOLS[full])
    theirs = units.pint_unit(full)
    for word, sign in {"": "", **PREFIX_SYMBOLS}.items():
        base = full.removeprefix(word)
        for symbol in (sign + SYMBOLS[base], full) if base in SYMBOLS else ():
            if _means(symbol, theirs):
                return Unit(symbol)
    bases = coherent(theirs.dimension)
    return Unit(" ".join(f"{base}^{power}" for base, power in bases.items()), theirs.scale)


def _means(symbol: str, theirs: units.ResolvedUnit) -> bool:
    try:
        return units.resolve(symbol) == theirs
    except DocumentError:
        return False
