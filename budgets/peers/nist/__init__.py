"""A configuration file of the NIST Uncertainty Machine, as a budget."""

import re
from itertools import combinations

from budgets.peers.draft import Draft, at, refusal, text_of_file
from budgets.peers.names import Symbols
from budgets.peers.nist import distributions
from budgets.peers.nist.expressions import Outputs
from budgets.peers.nist.lines import Config, Line, config_of, number_in
from guardband.documents import Json
from guardband.tables.reading import Reading

WHAT = "a configuration file of the NIST Uncertainty Machine"


def read(reading: Reading) -> Json:
    draft = Draft(WHAT, reading.notes)
    config = config_of(text_of_file(reading, WHAT), draft)
    symbols = Symbols()
    inputs: dict[str, str] = {}
    for line in config.variables:
        with at(line.place):
            draft.inputs.append(_input(line, inputs, symbols, draft))
    outputs = Outputs(inputs, symbols, draft)
    for number, line in enumerate(config.expressions, 1):
        with at(line.place):
            outputs.add(line.text, f"y{number}" if len(config.expressions) > 1 else "y")
    _correlations(config, list(inputs.values()), draft)
    draft.trials = config.number("nbReal") or draft.trials
    draft.seed = config.number("seed")
    if config.is_on("symmetrical"):
        draft.note("Monte Carlo intervals here have equal tails, and are not centred on the mean.")
    return draft.fields()


def _input(line: Line, inputs: dict[str, str], symbols: Symbols, draft: Draft) -> Json:
    name, *texts = (part.strip() for part in line.text.rstrip("; ").split(";"))
    if not name or not texts or not re.fullmatch("[0-9]{1,3}", texts[0]):
        raise refusal("A variable needs a name, a distribution's code and its parameters.")
    if name in inputs:
        raise refusal(f"There are two variables named {name[:40]}.")
    symbol = inputs[name] = symbols.new(name)
    if symbol != name:
        draft.note(f"The variable {name[:100]} is named {symbol} here.")
    return distributions.input_of(symbol, int(texts[0]), list(map(number_in, texts[1:])), draft)


def _correlations(config: Config, symbols: list[str], draft: Draft) -> None:
    line = config.settings.get("correlationValue")
    if not config.is_on("correlation"):
        if line and "correlation" not in config.settings:
            raise refusal(f"{line.place}: There are coefficients, and no line correlation=true.")
        if line:
            draft.note(f"{line.place} is not used: correlations are switched off in the file.")
        return
    if not line:
        raise refusal("Correlations are switched on, and the line correlationValue is missing.")
    pairs = list(combinations(symbols, 2))
    with at(line.place):
        coefficients = [number_in(text) for text in line.text.rstrip("; ").split(";") if line.text]
        if len(coefficients) != len(pairs):
            raise refusal(
                f"{len(symbols)} variables need {len(pairs)} correlation coefficients, "
                f"and there are {len(coefficients)}."
            )
        if any(abs(it) > 1 for it in coefficients):
            raise refusal("A correlation coefficient must be from −1 to 1.")
    draft.correlations = [
        {"between": list(pair), "coefficient": coefficient}
        for pair, coefficient in zip(pairs, coefficients, strict=True)
        if coefficient
    ]
    if config.number("copula"):
        draft.draws_differ = True
        draft.note(
            "The Student's t copula is not carried over. The coefficients are, so the "
            "first-order result is the same."
        )
