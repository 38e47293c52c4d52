"""What an administrator does about a message that could not be sent."""

from django.db import transaction
from django.utils.translation import gettext as _

from lab import jobs
from lab.access import Ability
from lab.models import Job, Person
from lab.refusals import WrongStateError
from lab.services import audit


@transaction.atomic
def try_again(actor: Person, message: Job) -> None:
    actor.require(Ability.ADMINISTER)
    _require_failed(jobs.start_again(message))


@transaction.atomic
def give_up(actor: Person, message: Job) -> None:
    actor.require(Ability.ADMINISTER)
    failed = Job.objects.filter(pk=message.pk, status=Job.Status.FAILED)
    _require_failed(bool(jobs.move(failed, Job.Status.CANCELLED)))
    about = {"about": message.payload["title"]}
    audit.record(actor, "gave up an e-mail to", message.person, after=about)


def _require_failed(was_failed: bool) -> None:
    if not was_failed:
        raise WrongStateError.at(message=_("Someone has already dealt with this message."))
