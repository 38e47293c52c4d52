"""Splits the text of a unit into factors: `mg/(100 g)` is mg × (100 g)^-1."""

import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from guardband.errors import DocumentError

LONGEST_UNIT = 100
LARGEST_EXPONENT = 12

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
LOWERED = str.maketrans(SUPERSCRIPTS, "0123456789-+")
LOOKALIKES = str.maketrans("º˚−–·⋅∙•×∕⁄", "°°--*****//")
REWRITES = [
    (r"(?:°|deg(?:rees?)?) ?([CF])\b", r"deg\1"),
    (r"(?:°|deg(?:rees?)?) ?K\b", "K"),
    (r"[Δ∆] ?deg([CF])\b", r"delta_deg\1"),
    (r"^% ?\(?(?:m/m|w/w)\)?$", "g/100 g"),
    (r"^% ?\(?[vV]/[vV]\)?$", "mL/100 mL"),
    (r"^% ?\(?[mw]/[vV]\)?$", "g/100 mL"),
]
NAME = re.compile(r"[cm]mH2O|[%‰°]|[^\W\d]+")
COUNT = re.compile(r"([1-9][0-9]{0,5}) ?(?=[^\W\d])")
ONE = re.compile(r"1(?= ?(?:[/)]|$))")
DECIMAL = r"[-+]?[0-9]+(?:\.[0-9]+)?"
EXPONENT = re.compile(
    rf" ?(?:\^|\*\*) ?(?:({DECIMAL})|\(({DECIMAL}|-?[0-9]+/[1-9])\))|(-?[1-9][0-9]*)"
)
SEPARATOR = re.compile(r" ?([*/.]) ?| (?!\))")
OPENING = re.compile(r"\( ?")
CLOSING = re.compile(r" ?\)")
FRACTIONS = ("%", "‰", "ppm", "ppb", "percent")


class Factor(NamedTuple):
    """(multiple × spelling) ^ exponent."""

    spelling: str
    exponent: Fraction
    multiple: int = 1


def factors_of(text: str) -> list[Factor]:
    if len(text) > LONGEST_UNIT:
        raise DocumentError.at(message=f"A unit is limited to {LONGEST_UNIT} characters.")
    reader = _Reader(text)
    factors = reader.product() if reader.text else []
    if reader.position < len(reader.text):
        raise reader.refusal()
    return factors


def _tidied(text: str) -> str:
    # Before NFKC, which would make the ordinal º an o, and 10³ the number 103.
    text = re.sub(f"[{SUPERSCRIPTS}]+", lambda run: "^" + run[0].translate(LOWERED), text)
    text = " ".join(unicodedata.normalize("NFKC", text.translate(LOOKALIKES)).split())
    for pattern, replacement in REWRITES:
        text = re.sub(pattern, replacement, text)
    return text


class _Reader:
    def __init__(self, typed: str) -> None:
        self.typed = typed
        self.text = _tidied(typed)
        self.position = 0

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self.text, self.position)
        if found:
            self.position = found.end()
        return found

    def refusal(self, hint: str = "Write it like mg/L, kg/m^3 or J/(kg*K).") -> DocumentError:
        return DocumentError.at(message=f"The unit “{self.typed}” cannot be read. {hint}")

    def product(self, below: bool = False) -> list[Factor]:
        factors = self.power(below)
        divided = False
        while separator := self.take(SEPARATOR):
            if separator[1] == "/":
                divided = True
                factors += self.divisor()
                continue
            factors += self.power(below=False)
            if divided:
                raise self.refusal("Put brackets round all that follows the /, as in J/(kg*K).")
            if separator[1] != "*" and any(factor.spelling in FRACTIONS for factor in factors):
                raise self.refusal("Write % or ppm alone, or a ratio such as g/100 g or mmol/mol.")
        return factors

    def divisor(self) -> list[Factor]:
        factors = self.power(below=True)
        if len(factors) == 1 and factors[0].exponent < 0:
            raise self.refusal("Write either a / or a negative power, as in mg/L or mg L-1.")
        return [factor._replace(exponent=-factor.exponent) for factor in factors]

    def power(self, below: bool) -> list[Factor]:
        if self.take(ONE):
            return []
        if self.take(OPENING):
            inner = self.product(below)
            if not self.take(CLOSING):
                raise self.refusal()
            return self.raised(inner)
        count = self.take(COUNT) if below else None
        name = self.take(NAME)
        if not name:
            raise self.refusal()
        factors = self.raised([Factor(name[0], Fraction(1))])
        # The number is a factor of its own, since 100 cm^2 is not (100 cm)^2.
        return [Factor("dimensionless", Fraction(1), int(count[1])), *factors] if count else factors

    def raised(self, factors: list[Factor]) -> list[Factor]:
        found = self.take(EXPONENT)
        if not found:
            return factors
        exponent = Fraction(found[1] or found[2] or found[3])
        raised = [factor._replace(exponent=factor.exponent * exponent) for factor in factors]
        if not all(0 < abs(factor.exponent) <= LARGEST_EXPONENT for factor in raised):
            raise self.refusal(f"A power is limited to ±{LARGEST_EXPONENT}, and cannot be 0.")
        return raised
