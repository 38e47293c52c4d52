"""The answers last given about a method's peak tables."""

from collections.abc import Mapping

from django.db import transaction

from gas.models import TableAnswers
from gas.tables.answers import THE_REST
from guardband.tables.options import LISTS
from guardband.tables.questions import Choice, Question
from lab.models import Method

Answers = Mapping[str, str]

# These say how an instrument writes all its tables, so they are taken without asking again. The
# rest are about the rows or peaks of one table, and a wrong one would drop data: they are only
# suggested.
HABITS = ("components", "response", "decimal", "separator", "encoding")
MOST_KEPT = 200


def last_given(method: Method) -> Answers:
    kept = TableAnswers.objects.filter(method=method).first()
    return dict(kept.answers) if kept else {}


def earlier_choice(question: Question, earlier: Answers) -> Choice | None:
    """Only a question that the new table raises too is answered, and only as it offers."""
    option = question.option
    given = set(_entries(option, earlier.get(option, "")))
    return next((it for it in question.choices if set(_entries(option, it.value)) <= given), None)


def is_habit(question: Question, choice: Choice) -> bool:
    """Leaving out every unknown peak is none: tomorrow's may be one that matters."""
    return question.option in HABITS and not choice.value.startswith(f"{THE_REST}=")


def with_answer(answers: Answers, option: str, value: str) -> dict[str, str]:
    """In a list, the last word on a name replaces the earlier ones."""
    if option not in LISTS:
        return {**answers, option: value}
    latest: dict[str, str] = {}
    for entry in _entries(option, f"{answers.get(option, '')},{value}"):
        latest.pop(subject := entry.rpartition("=")[0], None)
        latest[subject] = entry
    return {**answers, option: ",".join(list(latest.values())[-MOST_KEPT:])}


@transaction.atomic
def remember(method: Method, given: Answers) -> None:
    earlier = answers = last_given(method)
    for option, value in given.items():
        if option != "sample":
            answers = with_answer(answers, option, value)
    if answers != earlier:
        TableAnswers.objects.update_or_create(method=method, defaults={"answers": answers})


def _entries(option: str, text: str) -> list[str]:
    return [entry for entry in (text.split(",") if option in LISTS else [text]) if entry]
