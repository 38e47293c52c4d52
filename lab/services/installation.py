"""The first run."""

from collections.abc import Callable
from typing import TypeVar

from django.db import transaction
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _

from lab.models import Laboratory, Person
from lab.refusals import WrongStateError
from lab.services import audit, people, records

Step = TypeVar("Step", bound=Callable[[Person], object])
STEPS: list[Callable[[Person], object]] = []


def step(work: Step) -> Step:
    """Makes another app's work part of setting up. It is given the first administrator."""
    STEPS.append(work)
    return work


def is_empty() -> bool:
    return not Laboratory.objects.exists()


def setup_path() -> str:
    """Known only to whoever can read the server's output, and dead once it has been used."""
    return reverse("setup", args=[_setup_token()])


def may_set_up(token: str) -> bool:
    return constant_time_compare(token, _setup_token()) and is_empty()


@transaction.atomic
def set_up(laboratory: Laboratory, administrator: Person, password: str) -> Person:
    if not is_empty():
        raise WrongStateError.at(message=_("This installation is already set up."))
    laboratory.pk = 1
    people.give_password(administrator, password)
    for record in (administrator, laboratory):
        with records.as_refusal():
            record.full_clean()
            record.save(force_insert=True)
        audit.record(administrator, "created", record, after=audit.snapshot(record))
    for work in STEPS:
        work(administrator)
    return administrator


def _setup_token() -> str:
    return salted_hmac("first run", "", algorithm="sha256").hexdigest()[:32]
