"""The ways in which a row's value may be meant: a distribution, and the divisor that follows."""

import math
from dataclasses import dataclass

from guardband.hints import gettext_noop as _
from guardband.numbers import number_text


@dataclass(frozen=True)
class Form:
    """`square` is that of the divisor, or 0 where the row must give its own."""

    key: str
    label: str
    shape: str
    size_key: str
    square: int

    @property
    def divisor(self) -> float:
        return math.sqrt(self.square)


LIMITS, WHOLE, STANDARD = "half_width", "resolution", "standard_uncertainty"
NORMAL = Form("normal", _("Normal"), "normal", STANDARD, 0)
FORMS = {
    form.key: form
    for form in (
        NORMAL,
        Form("rectangular", _("Rectangular"), "rectangular", LIMITS, 3),
        Form("triangular", _("Triangular"), "triangular", LIMITS, 6),
        Form("u_shaped", _("U-shaped"), "u_shaped", LIMITS, 2),
        Form("rectangular_whole", _("Rectangular, whole step"), "rectangular", WHOLE, 12),
        Form("triangular_whole", _("Triangular, whole width"), "triangular", WHOLE, 24),
        Form("rectangular_standard", _("Rectangular, given as u"), "rectangular", STANDARD, 1),
        Form("triangular_standard", _("Triangular, given as u"), "triangular", STANDARD, 1),
        Form("u_shaped_standard", _("U-shaped, given as u"), "u_shaped", STANDARD, 1),
    )
}


def divisor_text(divisor: float) -> str:
    """A text that reads back as exactly this divisor."""
    square = round(divisor * divisor)
    return f"√{square}" if divisor % 1 and math.sqrt(square) == divisor else number_text(divisor)
