"""Warnings about a validation's bias and its results. Each item raises its own."""

from collections.abc import Iterator

from budgets.engine.validation.document import Round, ValidationDocument
from budgets.engine.validation.result import BiasResult
from guardband.documents import Caution
from guardband.wording import named

FEWEST_ROUNDS = 6
NEGLIGIBLE = 1 / 3


def of_bias(bias: BiasResult, items_uncertainty: float) -> Iterator[Caution]:
    if bias.significant and bias.treatment != "correct":
        yield Caution(
            code="bias_significant",
            message="The bias is significant, and results are not corrected for it. Remove its "
            "cause or correct for it, unless the method forbids that.",
        )
    if bias.treatment == "report" and abs(bias.value) > NEGLIGIBLE * items_uncertainty:
        yield Caution(
            code="bias_not_negligible",
            message="The bias is too large to neglect, and the uncertainty does not cover it. "
            "Give it with every result, or include it in the uncertainty.",
        )


def of_rounds(rounds: list[Round]) -> Iterator[Caution]:
    if len(rounds) < FEWEST_ROUNDS:
        yield Caution(
            code="few_rounds",
            message=f"With only {len(rounds)} rounds, the bias is poorly known. Use at least "
            f"{FEWEST_ROUNDS}.",
        )
    bare = [
        str(number)
        for number, each in enumerate(rounds, 1)
        if each.reference_uncertainty is None and each.reproducibility_sd is None
    ]
    if bare:
        yield Caution(
            code="no_reference_uncertainty",
            message=f"The assigned value is taken as exact in {'rounds' if bare[1:] else 'round'} "
            f"{named(bare)}. Give its uncertainty, or the scatter and number of laboratories.",
        )


def of_document(document: ValidationDocument, uncertainty: float) -> Iterator[Caution]:
    methods = {item.method for item in (*document.precision, *document.other)}
    if not document.bias and "collaborative" not in methods:
        yield Caution(
            code="no_bias",
            message="Bias has not been studied, so the uncertainty may be too small. Add results "
            "for a reference material, spiked samples or proficiency tests.",
        )
    if document.bias and document.bias.rounds:
        yield from of_rounds(document.bias.rounds)
    if not uncertainty:
        yield Caution(
            code="zero_uncertainty",
            message="The uncertainty comes out as 0, which no measurement has. Check the data.",
        )
    zeros = [each.name for each in document.results if not each.value]
    if zeros and document.scale == "relative":
        yield Caution(
            code="zero_result",
            message=f"A relative uncertainty says nothing about a result of 0, as for "
            f"{named(zeros)}. Use an absolute uncertainty, or one that depends on the level.",
        )
