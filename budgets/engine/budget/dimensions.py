"""Checks that a model's units agree."""

from collections.abc import Sequence

from budgets.engine.budget.document import Input, Measurand
from budgets.engine.budget.inputs import unit_text
from budgets.engine.budget.model import Model, Step
from budgets.engine.refusals import each
from guardband import units
from guardband.errors import DocumentError, within
from guardband.units import DIMENSIONLESS, Dimension

LARGEST_POWER = 1e6
NEED_ALIKE = {"+": "adds", "-": "subtracts", "min": "compares", "max": "compares"}
WAY_OUT = "If the equation is empirical, switch unit checking off."


def check_dimensions(
    model: Model, inputs: Sequence[Input], measurands: Sequence[Measurand]
) -> None:
    texts = [unit_text(entry) for entry in inputs]
    given = each("inputs", texts, _dimension_of)
    wanted = each("measurands", (entry.unit for entry in measurands), _dimension_of)
    hint = units.homonym_hint(*texts, *(entry.unit for entry in measurands))
    found = _through(model, given, hint)
    for index, entry in enumerate(measurands):
        if not units.alike(found[index], wanted[index]):
            message = (
                f"The model gives {entry.symbol} {units.describe(found[index])}, which "
                f"cannot be reported {units.phrase(entry.unit)}. Check this unit and those of "
                f"the inputs. {WAY_OUT}{hint}"
            )
            raise DocumentError.at("measurands", index, "unit", message=message)


def measurand_dimensions(model: Model, inputs: Sequence[Input]) -> list[Dimension]:
    return _through(model, each("inputs", map(unit_text, inputs), _dimension_of), "")


def _through(model: Model, inputs: list[Dimension], hint: str) -> list[Dimension]:
    slots = inputs + [DIMENSIONLESS] * (model.size - len(inputs))
    for step in model.steps:
        try:
            slots[step.slot] = _after(step, [slots[index] for index in step.operands], model)
        except DocumentError as error:
            message = f"The equation for {model.names[step.equation]} {error} {WAY_OUT}{hint}"
            raise DocumentError.at("model", step.equation, message=message) from None
    return [slots[target.slot] for target in model.targets]


def _dimension_of(text: str | None) -> Dimension:
    with within("unit"):
        return units.resolve(text).dimension


def _after(step: Step, operands: list[Dimension], model: Model) -> Dimension:
    """The dimension of a step's result. A refusal is the end of a sentence about the equation."""
    name, first, last = step.operation.name, operands[0], operands[-1]
    match name:
        case "negate" | "abs":
            return first
        case "+" | "-" | "min" | "max" | "atan2":
            _check_alike(first, last, NEED_ALIKE.get(name, "takes the angle between"))
            return DIMENSIONLESS if name == "atan2" else first
        case "*" | "/":
            sign = 1 if name == "*" else -1
            return _bounded(tuple(a + sign * b for a, b in zip(first, last, strict=True)))
        case "sqrt":
            return tuple(power / 2 for power in first)
        case "^":
            _check_pure(last, "has an exponent")
            return _raised(first, model.constants.get(step.operands[1]))
        case _:
            _check_pure(first, f"takes {name} of a quantity")
            return DIMENSIONLESS


def _raised(base: Dimension, exponent: float | None) -> Dimension:
    if units.alike(base, DIMENSIONLESS):
        return DIMENSIONLESS
    if exponent is None:
        raise DocumentError.at(
            message=f"raises a quantity {units.describe(base)} to a power that depends on an "
            "input. Write the power as a number."
        )
    return _bounded(tuple(power * float(exponent) for power in base))


def _bounded(dimension: Dimension) -> Dimension:
    if max(map(abs, dimension)) > LARGEST_POWER:
        raise DocumentError.at(message="raises a unit to too high a power.")
    return dimension


def _check_alike(first: Dimension, second: Dimension, verb: str) -> None:
    if not units.alike(first, second):
        bare = DIMENSIONLESS in (first, second)
        advice = "A constant that has a unit must be an input." if bare else "Check the units."
        raise DocumentError.at(
            message=f"{verb} unlike quantities, one {units.describe(first)} and one "
            f"{units.describe(second)}. {advice}"
        )


def _check_pure(dimension: Dimension, what: str) -> None:
    if not units.alike(dimension, DIMENSIONLESS):
        raise DocumentError.at(
            message=f"{what} {units.describe(dimension)}, where a pure number is needed. "
            "Divide it by an input of the same unit."
        )
