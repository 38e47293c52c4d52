"""Distributions, divisors and degrees of freedom, as laboratories write them."""

import math
import re
import unicodedata
from dataclasses import dataclass

from budgets.classic.forms import FORMS, NORMAL, STANDARD, Form, divisor_text
from guardband.errors import DocumentError
from guardband.numbers import Mark, read_digits, read_number
from guardband.tables.grid import quoted

LARGEST_DIVISOR = 1_000
FIGURE = r"\d+(?:[.,]\d+)?"
SHAPES = {
    "normal": r"norm\w*|gauss\w*|student\w*|t-(?:distr|vert)\w*",
    "rectangular": r"rect\w*|recht\w*|rett\w*|retang\w*|unif\w*|gleichvert\w*|square",
    "triangular": r"tri|trian\w*|dreieck\w*",
    "u_shaped": r"u[- ]?(?:shape|form|dist|type|vert)\w*|arc[- ]?sin\w*|(?:en|a|de) u",
}
LETTERS = {"N": "normal", "G": "normal", "R": "rectangular", "T": "triangular", "U": "u_shaped"}
# What may stand beside a distribution's name without changing it.
FILLER = re.compile(
    r"\b(?:type|typ|tipo|[ab]|distribution|dist|distr|pdf|shaped|s|t|at)\b|9\d(?:[.,]\d+)? ?%|[\W_]"
)
OWN_DIVISOR = re.compile(
    rf"\bk ?[=:]? ?({FIGURE})|(?<![\w.,])({FIGURE}) ?(?:σ|sigma\b|s\b|sd\b)|((?:2 ?)?√ ?\d+)"
    rf"|(?<=[a-z])(?:, ?| ?[(/] ?)(\d(?:[.,]\d+)?)\)?$"
)
ROOT = re.compile(
    rf"(?:({FIGURE}) ?[*×x·]? ?)?"
    r"(?:(?:√|(?:sqrt|sqr|root|wurzel|racine|raiz) ?) ?\(?(\d{1,6})\)?"
    r"|(?<![\d.,])(\d{1,6}) ?(?:\^|\*\*) ?\(?(?:0?[.,]5|1/2)\)?)"
)
BLANKS = ("", "-", "–", "—", "--", "n/a", "n.a.", "na")
INFINITE = re.compile(r"\+?(?:∞|inf\.?|infini\w*|unendlich|oo|large)")


@dataclass(frozen=True)
class Divisor:
    """`slack` is half a unit of its last written digit, and 0 for a root."""

    number: float
    slack: float = 0.0

    def fits(self, exact: float) -> bool:
        return abs(self.number - exact) <= max(self.slack, 1e-9)


def is_blank(text: str) -> bool:
    return text.strip().casefold() in BLANKS


def read_divisor(text: str) -> Divisor:
    """No divisor has thousands, so a point or a comma in it is the decimal mark."""
    plain = re.sub(r"^(?:k ?[=:]|[=÷/]) ?", "", _plain(text)).replace(",", ".")
    if root := ROOT.fullmatch(plain):
        times = read_number(root[1]) if root[1] else 1
        divisor = Divisor(math.sqrt(times * times * int(root[2] or root[3])))
    else:
        digits = read_digits(plain, ".")
        place = int(digits.as_tuple().exponent)
        # 2 is not √3 or √6 rounded, and neither is 2.0.
        divisor = Divisor(float(digits), 0.51 * 10.0**place if float(digits) % 1 else 0)
    if not 1 <= divisor.number <= LARGEST_DIVISOR:
        raise _refusal(f"A divisor is from 1 to {LARGEST_DIVISOR:,}, like 2 or √3.")
    return divisor


def read_dof(text: str, mark: Mark | None = None) -> float:
    """A bound like >500 stands for itself, which errs on the safe side."""
    plain = _plain(text)
    if is_blank(plain) or INFINITE.fullmatch(plain):
        return math.inf
    dof = read_number(plain.lstrip(">≥ "), mark)
    if dof < 1:
        raise _refusal("Degrees of freedom are at least 1. Leave them blank for infinitely many.")
    return dof


def read_distribution(text: str) -> tuple[str, Divisor | None]:
    """The shape, if one is named, and any divisor that stands with it, as in `Normal (k=2)`."""
    plain = _plain(text)
    if is_blank(plain):
        return "", None
    own = OWN_DIVISOR.search(plain)
    divisor = read_divisor(own[own.lastindex or 0]) if own else None
    rest = OWN_DIVISOR.sub(" ", plain, count=1)
    shapes = [shape for shape, words in SHAPES.items() if re.search(rf"\b(?:{words})\b", rest)]
    if letter := not shapes and re.search(r"\b[NGRTUngrtu]\b", text):
        shapes = ["normal" if letter[0] == "t" else LETTERS[letter[0].upper()]]
        rest = re.sub(rf"\b{letter[0].lower()}\b", " ", rest)
    rest = re.sub(rf"\b(?:{'|'.join(SHAPES.values())})\b", " ", rest)
    if len(shapes) > 1 or FILLER.sub("", rest):
        raise _refusal(
            f"The distribution {quoted(text)} is not known. Write normal, rectangular, triangular "
            "or U-shaped, with any k like this: Normal (k=2)."
        )
    return next(iter(shapes), ""), divisor


def names_a_shape(text: str) -> bool:
    try:
        return bool(read_distribution(text)[0])
    except DocumentError:
        return False


def form_for(distribution: str, divisor_cell: str, dof: float) -> tuple[Form, float]:
    """The form and the exact divisor of a value. Where the two cells disagree, neither wins."""
    # Some sheets have one column for “distribution or divisor”.
    if is_blank(distribution) and names_a_shape(divisor_cell):
        distribution, divisor_cell = divisor_cell, ""
    elif is_blank(divisor_cell) and re.fullmatch(f"{FIGURE}|{ROOT.pattern}", _plain(distribution)):
        distribution, divisor_cell = "", distribution
    named = (it for it in FORMS.values() if it.square and "," in it.label)
    if form := next((it for it in named if _plain(it.label) == _plain(distribution)), None):
        distribution = ""
    shape, own = read_distribution(distribution)
    divisor = own if is_blank(divisor_cell) else read_divisor(divisor_cell)
    if own and divisor and not (divisor.fits(own.number) or own.fits(divisor.number)):
        raise _refusal(f"{quoted(distribution)} contradicts the divisor {quoted(divisor_cell)}.")
    if form and (not divisor or divisor.fits(form.divisor)):
        return form, form.divisor
    if divisor:
        return _with_divisor(form.shape if form else shape, divisor, dof)
    if shape == "normal":
        raise _refusal(
            "A normal distribution needs its divisor: 1 for a standard uncertainty, or the "
            "certificate's k."
        )
    if not shape:
        raise _refusal("The value needs a distribution or a divisor.")
    return FORMS[shape], FORMS[shape].divisor


def standard_form(distribution: str) -> Form:
    """For a value that is a standard uncertainty already."""
    return FORMS.get(f"{read_distribution(distribution)[0]}_standard", NORMAL)


def check_normal(divisor: Divisor, dof: float) -> None:
    """√3 beside “normal” is a slip, unless degrees of freedom show that it is a mean of three."""
    if math.isinf(dof) and (form := _bounded_by(divisor, "")):
        raise _refusal(
            f"The divisor {divisor_text(form.divisor)} belongs to a {_name(form.shape)} "
            f"distribution, not a normal one. If this is a mean of {form.square} readings, give "
            "its degrees of freedom."
        )


def _with_divisor(shape: str, divisor: Divisor, dof: float) -> tuple[Form, float]:
    if shape == "normal":
        check_normal(divisor, dof)
        return NORMAL, divisor.number
    if form := _bounded_by(divisor, shape):
        return form, form.divisor
    if not shape:
        return NORMAL, divisor.number
    raise _refusal(
        f"The divisor {divisor_text(divisor.number)} contradicts a {_name(shape)} distribution, "
        f"whose limits are divided by {divisor_text(FORMS[shape].divisor)}. Correct one of them."
    )


def _bounded_by(divisor: Divisor, shape: str) -> Form | None:
    """Without a shape to confirm it, 2.4 is a coverage factor and not √6."""
    if not shape and divisor.slack > 0.01:
        return None
    fitting = (it for it in FORMS.values() if it.size_key != STANDARD and divisor.fits(it.divisor))
    return next((form for form in fitting if shape in ("", form.shape)), None)


def _name(shape: str) -> str:
    return "U-shaped" if shape == "u_shaped" else shape


def _plain(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text[:200].casefold())
    return " ".join(re.sub("[\u0300-\u036f]", "", letters).replace("oe", "o").split())


def _refusal(message: str) -> DocumentError:
    return DocumentError.at(message=message)
