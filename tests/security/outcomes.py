"""What reading an equation or a table may come to: a result, or a refusal in plain words."""

import json
import re
from contextlib import contextmanager

from budgets.engine.budget.expressions import names_in
from budgets.engine.budget.parser import parse_equation
from guardband import DocumentError, evaluate
from guardband.tables.importers import import_document
from guardband.tables.options import Options
from guardband.tables.questions import Question
from guardband.tables.reading import Reading

PYTHONS_OWN = re.compile(r"Traceback|Error\b|object at 0x|NoneType|Input should|math domain")
MOST_QUESTIONS = 60


@contextmanager
def result_or_clear_refusal(typed):
    try:
        yield
    except DocumentError as error:
        check_wording(error, typed)


def check_wording(error, typed):
    assert error.problems
    for problem in error.problems:
        assert 0 < len(problem.message) < 5_000
        assert (found := PYTHONS_OWN.search(problem.message)) is None or found[0] in typed
        problem.message.encode()


def try_equation(text, value=2.0, unit=""):
    """Parses it, and evaluates it with each of its names as an input."""
    with result_or_clear_refusal(text):
        equation = parse_equation(text)
        given = {"value": value, "components": [{"name": "a", "standard_uncertainty": 0.1}]}
        given |= {"unit": unit} if unit else {}
        names = sorted(set(names_in(equation.expression)) - {"pi"})
        document = {
            "kind": "budget",
            "model": [text],
            "measurands": [{"symbol": equation.name}],
            "inputs": [{"symbol": name, **given} for name in names],
        }
        json.dumps(evaluate(document), allow_nan=False)
        return True
    return False


def try_table(what, data, choice=0):
    """Reads it, and answers each question with the choice at this place among those offered."""
    answers = {}
    with result_or_clear_refusal(data.decode(errors="ignore")):
        for _ in range(MOST_QUESTIONS):
            try:
                reading = Reading(data, Options.read(answers))
                json.dumps(import_document(what, reading), allow_nan=False).encode()
                return True
            except Question as asked:
                check_wording(asked, data.decode(errors="ignore"))
                if not asked.choices:
                    break
                value = asked.choices[choice % len(asked.choices)].value
                earlier = answers.get(asked.option, "") if "=" in value else ""
                answers[asked.option] = f"{earlier},{value}".strip(",")
    return False
