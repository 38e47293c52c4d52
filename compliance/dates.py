"""Dates on a report, which are mostly of things that have happened."""

from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext as _

from guardband.errors import DocumentError
from lab.services.records import as_refusal

EARLIEST = date(1950, 1, 1)


def not_in_the_future(day: date) -> None:
    # The laboratory's own day may be ahead of the server's.
    if day > timezone.localdate() + timedelta(days=1):
        raise ValidationError(_("This date is in the future."))


def any_date(text: str) -> date:
    try:
        day = date.fromisoformat(text.strip())
    except ValueError:
        raise DocumentError.at(message=_("This is not a date.")) from None
    if day < EARLIEST:
        raise DocumentError.at(message=_("Give the year in full."))
    return day


def read_date(text: str) -> date:
    day = any_date(text)
    with as_refusal():
        not_in_the_future(day)
    return day
