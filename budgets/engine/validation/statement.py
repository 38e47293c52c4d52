"""A validation in words that are fit to report."""

from budgets.engine.reported import stated
from budgets.engine.validation.document import ValidationDocument
from budgets.engine.validation.result import BiasResult
from guardband.figures import written
from guardband.rounding import round_result, unit_label
from guardband.wording import k_equals

BIAS_SENTENCES = {
    "include": "It includes the bias, and results are not corrected.",
    "correct": "Results are corrected for {bias}.",
    "report": "Results are not corrected for {bias}, and the uncertainty does not cover it.",
}


def bias_words(document: ValidationDocument, bias: BiasResult) -> str:
    """Like `a bias of −10.0 % (standard uncertainty 4.3 %, or 4.8 % of the recovery)`."""
    relative = document.scale == "relative"
    rounded = round_result(bias.value, bias.uncertainty_of_value(relative))
    value, u = (
        f"{written(number.scaleb(2))} %"
        if relative
        else f"{written(number)} {unit_label(document.unit)}".rstrip()
        for number in (rounded.value, rounded.uncertainty)
    )
    of_recovery = round_result(bias.value, bias.standard_uncertainty).uncertainty
    if of_recovery != rounded.uncertainty:
        u += f", or {written(of_recovery.scaleb(2))} % of the recovery"
    return f"a bias of {value} (standard uncertainty {u})"


def statement(
    document: ValidationDocument, bias: BiasResult | None, expanded: float, factor: float
) -> str:
    relative = document.scale == "relative"
    size = stated(expanded, document.unit, relative) + (" of the result" if relative else "")
    first = f"The expanded uncertainty is {size} ({k_equals(factor)})."
    if bias is None:
        return first
    return f"{first} {BIAS_SENTENCES[bias.treatment].format(bias=bias_words(document, bias))}"
