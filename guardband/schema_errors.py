"""Pydantic's findings, reworded for people who do not know Pydantic."""

from collections.abc import Iterator
from itertools import islice

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from guardband.errors import DocumentError, Problem

MOST_PROBLEMS = 100
LONGEST_KEY = 60

MESSAGES = {
    "missing": "This is required.",
    "extra_forbidden": "This key is not known here. Check its spelling.",
    "float_type": "This must be a number.",
    "int_type": "This must be a whole number.",
    "bool_type": "This must be true or false.",
    "string_type": "This must be text.",
    "list_type": "This must be a list.",
    "dict_type": "This must be an object.",
    "model_type": "This must be an object.",
    "finite_number": "This must be a finite number.",
    "greater_than": "This must be greater than {gt:,.12g}.",
    "greater_than_equal": "This must be at least {ge:,.12g}.",
    "less_than": "This must be less than {lt:,.12g}.",
    "less_than_equal": "This is over the limit of {le:,.12g}.",
    "literal_error": "This must be {expected}.",
    "string_too_short": "This must not be empty.",
    "string_too_long": "This is over the limit of {max_length:,} characters.",
    "too_short": "This needs at least {min_length:,}.",
    "too_long": "This is over the limit of {max_length:,} entries.",
}


def problems_of(error: ValidationError) -> list[Problem]:
    details = error.errors(include_url=False, include_input=False)
    found = (problem for detail in details for problem in _problems(detail))
    return list(islice(found, MOST_PROBLEMS))


def _problems(detail: ErrorDetails) -> Iterator[Problem]:
    steps = [str(step)[:LONGEST_KEY] for step in detail["loc"]]
    context = detail.get("ctx", {})
    cause = context.get("error")
    if isinstance(cause, DocumentError):
        for problem in cause.problems:
            yield Problem.at(*steps, problem.path, message=problem.message)
    elif detail["type"] in MESSAGES:
        yield Problem.at(*steps, message=MESSAGES[detail["type"]].format(**context))
    else:
        yield Problem.at(*steps, message=str(cause or detail["msg"]))
