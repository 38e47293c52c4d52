"""From a method's revision and a sample's responses to the document that is evaluated."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.utils.translation import gettext as _

from gas.engine.composition.routine import for_sample, with_curves
from guardband.documents import Json
from guardband.errors import DocumentError, Problem
from lab.models import Revision

KIND = "gas_composition"
Responses = dict[str, list[float]]


def document_of(
    revision: Revision, responses: Responses, standard_responses: Responses | None
) -> Json:
    document = with_curves(for_sample(revision.document, responses, standard_responses))
    return {key: value for key, value in document.items() if key not in ("title", "description")}


def standard_runs(document: Json) -> Responses:
    """The study's own runs of the working standard, by component and by bridge."""
    components = {
        each["name"]: each["working_standard"]["responses"]
        for each in document["components"]
        if each.get("working_standard")
    }
    bridges = {
        each["name"]: each["working_standard_responses"]
        for each in document.get("bridges") or []
        if each.get("working_standard_responses")
    }
    return components | bridges


@contextmanager
def placed(document: Json) -> Iterator[None]:
    """Refusals name the component and the run, since the sender never saw the document."""
    try:
        yield
    except DocumentError as error:
        raise DocumentError(_placed(problem, document) for problem in error.problems) from None


def _placed(problem: Problem, document: Json) -> Problem:
    steps = problem.path.split(".")
    if steps[0] in ("responses", "standard_responses"):
        return problem
    field = "standard_responses" if "working_standard" in problem.path else "responses"
    if steps[0] not in ("components", "bridges") or len(steps) < 2:
        return Problem(field, problem.message)
    name = place = document[steps[0]][int(steps[1])]["name"]
    if len(steps) > 2 and steps[-1].isdigit():
        place = _("%(name)s, run %(run)d") % {"name": name, "run": int(steps[-1]) + 1}
    return Problem.at(field, name, message=f"{place}: {problem.message}")
