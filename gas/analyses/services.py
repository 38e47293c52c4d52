"""Storing and voiding analyses."""

from datetime import datetime

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from gas.analyses.calculating import calculate
from gas.analyses.documents import Responses
from gas.models import Analysis
from guardband.errors import DocumentError
from lab.access import Ability
from lab.models import Method, Person
from lab.refusals import WrongStateError
from lab.services import audit


def record(
    person: Person,
    method: Method,
    sample: str,
    analysed_at: datetime,
    responses: Responses,
    standard_responses: Responses | None = None,
    *,
    even_if_voided: bool = False,
) -> Analysis:
    """Responses are by the method's own names. What was sent before is given back as it is."""
    person.require(Ability.ENTER)
    analysis, _result = calculate(method, sample, analysed_at, responses, standard_responses)
    return store(person, analysis, even_if_voided=even_if_voided)


@transaction.atomic
def store(
    person: Person, analysis: Analysis, origin: str = "", *, even_if_voided: bool = False
) -> Analysis:
    """Gives `analysis` itself, now stored, or else its twin.

    An instrument that sends its day again must not bring back what an analyst has voided.
    Transactions take turns (`lab.turns`), so no twin can arrive between the look and the write.
    """
    person.require(Ability.ENTER)
    twin = twin_of(analysis)
    if twin and not (twin.is_void and even_if_voided):
        return twin
    analysis.entered_by = person
    analysis.save(force_insert=True)
    after = {
        "method": str(analysis.method),
        "revision": str(analysis.revision),
        "warnings": [caution.code.replace("_", " ") for caution in analysis.cautions],
        "content_hash": analysis.content_hash,
    }
    audit.record(person, "entered", analysis, after=after, reason=origin)
    return analysis


def twin_of(analysis: Analysis) -> Analysis | None:
    """The stored one with the same responses, which may be void. A rival that stands refuses."""
    namesakes = Analysis.objects.filter(
        method=analysis.method, analysed_at=analysis.analysed_at, sample=analysis.sample
    )
    peaks = (analysis.responses, analysis.standard_responses)
    for other in namesakes.order_by("is_void", "-id"):
        if (other.responses, other.standard_responses) == peaks:
            return other
        if not other.is_void:
            message = _(
                "Analysis %(id)d (%(name)s) has this method, sample and time, but other "
                "responses. Correct the sample or the time, or void that analysis first."
            )
            raise WrongStateError.at(message=message % {"id": other.pk, "name": other})
    return None


@transaction.atomic
def void(person: Person, analysis: Analysis, reason: str) -> Analysis:
    person.require(Ability.ENTER)
    if not reason.strip():
        raise DocumentError.at("reason", message=_("Give the reason. It goes on record."))
    analysis = Analysis.objects.select_for_update(no_key=True).get(pk=analysis.pk)
    if analysis.is_void:
        raise WrongStateError.at(message=_("This analysis is void already."))
    analysis.is_void, analysis.void_reason = True, reason.strip()
    analysis.voided_by, analysis.voided_at = person, timezone.now()
    analysis.save(update_fields=Analysis.VOIDING_FIELDS)
    audit.record(person, "voided", analysis, after={"void": True}, reason=analysis.void_reason)
    return analysis
