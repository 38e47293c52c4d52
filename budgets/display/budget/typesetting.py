"""An equation's tree as HTML spans, which a browser and WeasyPrint set alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from budgets.display.budget.symbols import symbol_html
from budgets.engine.budget.expressions import (
    Call,
    Expression,
    Name,
    Negation,
    Number,
    Power,
    Product,
    Sum,
)
from budgets.engine.budget.parser import parse_equation
from guardband.errors import DocumentError

FUNCTION_NAMES = {"log10": "log<sub>10</sub>"}


class Binding(IntEnum):
    """How tightly a piece holds together."""

    SUM = 0
    SLASH = 1
    PRODUCT = 2
    POWER = 3
    ATOM = 4


@dataclass(frozen=True)
class Piece:
    html: str
    binding: Binding = Binding.ATOM
    is_tall: bool = False
    starts_with_minus: bool = False
    starts_with_digit: bool = False


def equation_html(text: str) -> SafeString:
    """Text that is not an equation comes back as it is, escaped."""
    try:
        equation = parse_equation(text)
    except DocumentError:
        return escape(text)
    return format_html(
        '<span class="equation" role="img" aria-label="{}" dir="ltr">{}\u00a0= {}</span>',
        text,
        symbol_html(equation.name),
        mark_safe(_piece(equation.expression, stacked=True).html),
    )


def _piece(node: Expression, stacked: bool) -> Piece:
    """Fractions are `stacked`, except in an exponent, where they take a slash."""
    match node:
        case Number(text):
            return _number(text)
        case Name(name):
            return Piece(symbol_html(name))
        case Negation(operand):
            inner = _after_operator(_piece(operand, stacked), Binding.SLASH)
            binding = min(inner.binding, Binding.PRODUCT)
            return Piece(f"−{inner.html}", binding, inner.is_tall, starts_with_minus=True)
        case Sum():
            return _sum(node, stacked)
        case Product():
            return _multiplied(list(_quotients(node, stacked)))
        case Power(base, exponent):
            return _power(_piece(base, stacked), _piece(exponent, stacked=False))
        case Call(function, arguments):
            return _call(function, [_piece(argument, stacked) for argument in arguments])


def _number(text: str) -> Piece:
    mantissa, _, exponent = text.lower().partition("e")
    mantissa = ("0" if mantissa.startswith(".") else "") + mantissa.removesuffix(".")
    if not exponent:
        return Piece(mantissa, starts_with_digit=True)
    power = f"10<sup>{str(int(exponent)).replace('-', '−')}</sup>"
    if mantissa == "1":
        return Piece(power, Binding.POWER, starts_with_digit=True)
    return Piece(f"{mantissa}\u00a0×\u00a0{power}", Binding.PRODUCT, starts_with_digit=True)


def _sum(node: Sum, stacked: bool) -> Piece:
    first = _piece(node.first, stacked)
    html, is_tall = first.html, first.is_tall
    for sign, operand in node.rest:
        needed = Binding.SUM if sign == "+" else Binding.SLASH
        term = _after_operator(_piece(operand, stacked), needed)
        html += f" {sign.replace('-', '−')}\u00a0{term.html}"
        is_tall |= term.is_tall
    return replace(first, html=html, binding=Binding.SUM, is_tall=is_tall)


def _quotients(node: Product, stacked: bool) -> Iterator[Piece]:
    """`a * b / c * d / e` is two fractions side by side, in the order typed."""
    above: list[Piece] = [_piece(node.first, stacked)]
    below: list[Piece] = []
    for operator, operand in node.rest:
        if operator == "*" and below:
            yield _fraction(_multiplied(above), _multiplied(below), stacked)
            above, below = [], []
        (above if operator == "*" else below).append(_piece(operand, stacked))
    if below:
        yield _fraction(_multiplied(above), _multiplied(below), stacked)
    else:
        yield from above


def _multiplied(factors: Sequence[Piece]) -> Piece:
    if len(factors) == 1:
        return factors[0]
    first = _held(factors[0], Binding.PRODUCT)
    html, is_tall = first.html, first.is_tall
    for factor in (_after_operator(factor, Binding.PRODUCT) for factor in factors[1:]):
        # A raised dot in front of a digit could be read as a decimal point.
        html += f" {'×' if factor.starts_with_digit else '·'}\u00a0{factor.html}"
        is_tall |= factor.is_tall
    return replace(first, html=html, binding=Binding.PRODUCT, is_tall=is_tall)


def _fraction(above: Piece, below: Piece, stacked: bool) -> Piece:
    if not stacked:
        above, below = _held(above, Binding.PRODUCT), _held(below, Binding.POWER)
        return replace(above, html=f"{above.html}/{below.html}", binding=Binding.SLASH)
    html = _span("above", above.html) + _span("rule", "") + _span("below", below.html)
    return Piece(_span("fraction", html), Binding.POWER, is_tall=True)


def _power(base: Piece, exponent: Piece) -> Piece:
    base = _held(base, Binding.ATOM)
    html = f"{base.html}<sup>{exponent.html}</sup>"
    return replace(
        base, html=_span("raised", html) if base.is_tall else html, binding=Binding.POWER
    )


def _call(function: str, arguments: Sequence[Piece]) -> Piece:
    is_tall = any(argument.is_tall for argument in arguments)
    inner = Piece(", ".join(argument.html for argument in arguments), is_tall=is_tall)
    if function == "sqrt":
        return Piece(_span("root", inner.html), Binding.POWER, is_tall)
    if function == "abs":
        return Piece(_span("absolute", inner.html), is_tall=is_tall)
    return Piece(FUNCTION_NAMES.get(function, function) + _bracketed(inner).html, is_tall=is_tall)


def _after_operator(piece: Piece, needed: Binding) -> Piece:
    return _bracketed(piece) if piece.starts_with_minus else _held(piece, needed)


def _held(piece: Piece, needed: Binding) -> Piece:
    return piece if piece.binding >= needed else _bracketed(piece)


def _bracketed(piece: Piece) -> Piece:
    html = _span("brackets", piece.html) if piece.is_tall else f"({piece.html})"
    return Piece(html, is_tall=piece.is_tall)


def _span(kind: str, html: str) -> str:
    return f'<span class="{kind}">{html}</span>'
