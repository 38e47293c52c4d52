"""From a method's revision and a sample's responses to the document that is evaluated."""

import json
from collections.abc import Sequence
from contextlib import AbstractContextManager
from functools import lru_cache

from django.utils.translation import gettext as _

from gas.engine.composition.routine import channels, for_sample, with_curves
from guardband.documents import Json
from guardband.errors import DocumentError, Problem, restating
from lab.models import Revision

KIND = "gas_composition"
Responses = dict[str, list[float]]


def document_of(
    revision: Revision, responses: Responses, standard_responses: Responses | None
) -> Json:
    return for_sample(_set_up(json.dumps(revision.document)), responses, standard_responses)


@lru_cache(maxsize=32)
def _set_up(study: str) -> Json:
    """Kept, so that the curves are not fitted anew for every sample."""
    document = with_curves(json.loads(study))
    return {key: value for key, value in document.items() if key not in ("title", "description")}


def in_order(responses: Responses, names: Sequence[str]) -> Responses:
    """The same peaks are always stored as the same text, however they were sent."""
    return {name: [float(each) for each in responses[name]] for name in names}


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


def peak_names(document: Json, is_standard: bool) -> tuple[Sequence[str], Sequence[str]]:
    """The peaks that are needed, and the method's other names, whose peaks are left out."""
    peaks = channels(document)
    wanted = peaks.standard if is_standard else peaks.sample
    if not wanted:
        raise DocumentError.at(message=_("This method has no working standard to rerun."))
    lists = ("components", "other_components", "bridges")
    names = [each["name"] for key in lists for each in document.get(key) or []]
    return wanted, [name for name in names if name not in wanted]


def placed(document: Json) -> AbstractContextManager[None]:
    """Refusals name the component and the run, since the sender never saw the document."""
    return restating(lambda problem: _placed(problem, document))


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
    message = problem.message if place in problem.message else f"{place}: {problem.message}"
    return Problem.at(field, name, message=message)
