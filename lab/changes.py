"""Keeping `updated_at` true for a record whose API shape shows something of other rows."""

from datetime import datetime, time
from typing import Any

from django.db import models, transaction
from django.db.models.signals import post_delete, post_save
from django.utils import timezone

from lab import turns
from lab.models import Equipment


def shown_in(part: type[models.Model], path: str) -> None:
    """Saving or deleting a `part` changes the record at the end of `path`, such as `a.b`.

    That record keeps its `version`, since nothing that people edit in it has changed.
    """

    def pass_on(instance: Any, **signal: object) -> None:
        for step in path.split("."):
            instance = instance and getattr(instance, step)
        if instance:
            _touch(instance)

    for signal in (post_save, post_delete):
        signal.connect(pass_on, part, weak=False)


def note_standings() -> None:
    """Equipment falls due and overdue with the calendar, and nobody saves it then."""
    for equipment in Equipment.objects.filter(in_use=True).prefetch_related("calibrations"):
        day = equipment.standing_since
        if day and equipment.updated_at < timezone.make_aware(datetime.combine(day, time.min)):
            with transaction.atomic():
                _touch(equipment)


def _touch(record: Any) -> None:
    record.updated_at = turns.now()
    type(record)._default_manager.filter(pk=record.pk).update(updated_at=record.updated_at)
