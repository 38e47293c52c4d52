"""Exact sensitivity coefficients by the chain rule, over the same steps as the engine's."""

from collections.abc import Callable, Sequence

from django.utils.translation import gettext as _

from budgets.engine.budget.model import Model, Step, Target
from budgets.exports.kragten.equations import applied
from budgets.exports.kragten.inputs import InputCells
from budgets.exports.kragten.sheets import Sheet
from budgets.exports.kragten.terms import Term, call, choice, compared, term, total, unless_error

VALUE, FIRST_SLOPE, FIRST_MEASURAND = 1, 2, 4
ONE = term(1)
CHOOSING = ("min", "max")


def _by_base(a: Term, b: Term) -> Term:
    """Excel has no 0^0."""
    return choice(compared(b, "=", 0), 0, choice(compared(b, "=", 1), 1, b * a ** (b - 1)))


def _chosen(a: Term, b: Term, y: Term) -> list[Term]:
    tie = compared(a, "=", b)
    return [choice(tie, call("NA"), choice(compared(y, "=", it), 1, 0)) for it in (a, b)]


# Each takes the operands and then the result.
SLOPES: dict[str, Callable[..., list[Term]]] = {
    "+": lambda a, b, y: [ONE, ONE],
    "-": lambda a, b, y: [ONE, -ONE],
    "*": lambda a, b, y: [b, a],
    "/": lambda a, b, y: [ONE / b, -y / b],
    "^": lambda a, b, y: [_by_base(a, b), choice(compared(y, "=", 0), 0, y * call("LN", a))],
    "atan2": lambda a, b, y: [b / call("SUMSQ", a, b), -a / call("SUMSQ", a, b)],
    "min": _chosen,
    "max": _chosen,
    "negate": lambda x, y: [-ONE],
    "abs": lambda x, y: [x / y],
    "sqrt": lambda x, y: [term(0.5) / y],
    "exp": lambda x, y: [y],
    "ln": lambda x, y: [ONE / x],
    "log10": lambda x, y: [ONE / x / call("LN", 10)],
    "sin": lambda x, y: [call("COS", x)],
    "cos": lambda x, y: [-call("SIN", x)],
    "tan": lambda x, y: [ONE + y**2],
    "asin": lambda x, y: [ONE / call("SQRT", (ONE - x) * (ONE + x))],
    "acos": lambda x, y: [-ONE / call("SQRT", (ONE - x) * (ONE + x))],
    "atan": lambda x, y: [ONE / (ONE + x**2)],
    "sinh": lambda x, y: [call("COSH", x)],
    "cosh": lambda x, y: [call("SINH", x)],
    "tanh": lambda x, y: [(ONE - y) * (ONE + y)],
}


class Derivatives:
    """A row for each input and each step, with its value and its slopes."""

    def __init__(self, sheet: Sheet, model: Model, inputs: Sequence[InputCells]) -> None:
        self.sheet, self.model, self.count = sheet, model, len(inputs)
        self.values = {slot: term(float(number)) for slot, number in model.constants.items()}
        self.names = {slot: f"{float(number):.6g}" for slot, number in model.constants.items()}
        self.rows: dict[int, int] = {}
        self.slopes: dict[int, list[tuple[int, Term]]] = {}
        self.has_choices = any(step.operation.name in CHOOSING for step in model.needed)
        for slot, given in enumerate(inputs):
            self.names[slot] = given.quantity.symbol
            self._write_value(slot, given.quantity.symbol, given.in_si(given.value))
        for number, step in enumerate(model.needed, 1):
            self.names[step.slot] = f"#{number}"
            self._write_step(step)

    def _write_value(self, slot: int, label: str, formula: Term) -> None:
        self.rows[slot] = self.sheet.line(label)
        self.values[slot] = self.sheet.put(self.rows[slot], VALUE, formula)

    def _write_step(self, step: Step) -> None:
        name, operands = step.operation.name, [self.values[it] for it in step.operands]
        self._write_value(step.slot, self._label(step), applied(name, operands))
        slopes = zip(step.operands, SLOPES[name](*operands, self.values[step.slot]), strict=True)
        self.slopes[step.slot] = [
            (slot, self.sheet.put(self.rows[step.slot], column, slope))
            for column, (slot, slope) in enumerate(slopes, FIRST_SLOPE)
            if slot not in self.model.constants
        ]

    def _label(self, step: Step) -> str:
        name, operands = step.operation.name, [self.names[it] for it in step.operands]
        is_function = name[0].isalpha()
        words = f"{name}({', '.join(operands)})" if is_function else f" {name} ".join(operands)
        return f"{self.names[step.slot]} = {words}"

    def of(self, index: int, target: Target) -> list[Term]:
        """Writes a measurand's column, from the last step back. Returns its inputs' cells."""
        column = FIRST_MEASURAND + index
        parts: dict[int, list[Term]] = {target.slot: [ONE]}
        for step in reversed(target.steps):
            own = self.sheet.put(self.rows[step.slot], column, total(parts[step.slot]))
            for slot, slope in self.slopes[step.slot]:
                parts.setdefault(slot, []).append(self._product(step, own, slope))
        return [
            self.sheet.put(self.rows[slot], column, total(parts.get(slot, ())))
            for slot in range(self.count)
        ]

    def _product(self, step: Step, own: Term, slope: Term) -> Term:
        """What min or max passes over has no effect, even where it has no slope."""
        product = own * slope
        if step.operation.name in CHOOSING:
            is_zero = (unless_error(compared(it, "=", 0), 0) for it in (own, slope))
            return choice(call("OR", *is_zero), 0, product)
        return choice(compared(own, "=", 0), 0, product) if self.has_choices else product


def headings(symbols: Sequence[str]) -> list[str]:
    slopes = [_("Slope by the first operand"), _("Slope by the second operand")]
    return [_("Step"), _("Value"), *slopes, *(_("Sensitivity of %s") % it for it in symbols)]
