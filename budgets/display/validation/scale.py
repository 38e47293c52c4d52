"""A validation's spreads and biases, which are in the data's unit or else relative."""

from budgets.engine.validation.result import ValidationResult
from guardband.rounding import unit_label
from lab.display import amounts


def scale_of(result: ValidationResult) -> tuple[int, str]:
    """What to multiply a figure by, and the unit that it is then in."""
    return (100, "%") if result.scale == "relative" else (1, unit_label(result.unit))


def size(result: ValidationResult, figure: float) -> str:
    times, unit = scale_of(result)
    return amounts.amount(figure * times, unit)


def share_of(result: ValidationResult, figure: float) -> float:
    """The part of the combined variance that a standard uncertainty makes up."""
    return (figure / result.standard_uncertainty) ** 2 if result.standard_uncertainty else 0.0
