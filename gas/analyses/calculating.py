"""From what was sent to an analysis that is ready to be stored."""

from dataclasses import astuple
from datetime import UTC, datetime, timedelta

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from gas.analyses import standard
from gas.analyses.documents import KIND, Responses, document_of, in_order, placed
from gas.engine.composition.routine import channels
from gas.models.analyses import LONGEST_SAMPLE, Analysis
from gas.quantities import quantities_of
from guardband import __version__, evaluate
from guardband.documents import Json
from guardband.errors import DocumentError
from lab.models import Method, Revision

EARLIEST = datetime(1970, 1, 1, tzinfo=UTC)
# An instrument's clock may run a little ahead of the server's.
CLOCK_SLACK = timedelta(minutes=10)
# This warning is about the method alone, and was weighed when that was approved.
SETTLED = "default_response_factor_uncertainty"


def gas_methods() -> QuerySet[Method]:
    return Method.objects.filter(revision__study__kind=KIND)


def revision_of(method: Method) -> Revision:
    if not method.revision or method.revision.document["kind"] != KIND:
        message = _("“%s” is not a gas method: it has no approved gas composition study.")
        raise DocumentError.at("method", message=message % method)
    return method.revision


def calculate(
    method: Method,
    sample: str,
    analysed_at: datetime,
    responses: Responses,
    standard_responses: Responses | None = None,
) -> tuple[Analysis, Json]:
    """The analysis, not yet stored, and its whole result."""
    revision = revision_of(method)
    sample, analysed_at = checked_sample(sample), checked_time(analysed_at)
    with placed(revision.document):
        result = evaluate(document_of(revision, responses, standard_responses))
    names = channels(revision.document)
    standard_runs = in_order(standard_responses, names.standard) if standard_responses else None
    cautions = [
        *standard.certificate_cautions(revision, timezone.localdate(analysed_at)),
        *standard.source_cautions(revision),
        *standard.drift_cautions(revision, standard_runs),
    ]
    of_result = [each for each in result["warnings"] if each["code"] != SETTLED]
    analysis = Analysis(
        method=method,
        revision=revision,
        sample=sample,
        analysed_at=analysed_at,
        responses=in_order(responses, names.sample),
        standard_responses=standard_runs,
        figures=[list(astuple(quantity)) for quantity in quantities_of(result)],
        raw_total=result["raw_total"],
        warnings=[*(caution.model_dump() for caution in cautions), *of_result],
        software_version=__version__,
    )
    return analysis, result


def checked_sample(sample: str) -> str:
    sample = " ".join(sample.split())
    if not sample or len(sample) > LONGEST_SAMPLE or not sample.isprintable():
        message = _("Name the sample, in up to %d printable characters.") % LONGEST_SAMPLE
        raise DocumentError.at("sample", message=message)
    return sample


def checked_time(moment: datetime) -> datetime:
    if timezone.is_naive(moment):
        message = _("This time has no zone. End it with Z, or with an offset such as +01:00.")
    elif moment < EARLIEST:
        message = _("This time is before 1970. Check the year.")
    elif moment > timezone.now() + CLOCK_SLACK:
        message = _("This time is in the future. It is now %s. Check the clock and the time zone.")
        message %= f"{timezone.localtime():%Y-%m-%d %H:%M %Z}"
    else:
        return moment
    raise DocumentError.at("analysed_at", message=message)
