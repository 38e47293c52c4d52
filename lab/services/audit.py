"""Writing the audit trail, always inside the transaction of the change itself."""

from django.db import connection, models
from django.utils.text import camel_case_to_spaces

from guardband.documents import Json
from lab.models import AuditEntry, Person


def record(
    person: Person | None,
    action: str,
    subject: models.Model,
    *,
    before: Json | None = None,
    after: Json | None = None,
    reason: str = "",
) -> None:
    if not connection.in_atomic_block:
        raise RuntimeError("An audit entry belongs in the transaction of its change.")
    AuditEntry.objects.create(
        person=person,
        action=action,
        record_type=_type_of(subject),
        record_id=subject.pk,
        record_name=str(subject),
        before=before or {},
        after=after or {},
        reason=reason,
    )


def history(subject: models.Model) -> models.QuerySet[AuditEntry]:
    entries = AuditEntry.objects.select_related("person")
    return entries.filter(record_type=_type_of(subject), record_id=subject.pk)


def snapshot(subject: models.Model) -> Json:
    """The fields that people edit, readable without the database and free of secrets."""
    return {
        field.name: _plain(getattr(subject, field.name))
        for field in subject._meta.fields
        if field.editable and field.name not in ("id", "password", "last_login")
    }


def _type_of(subject: models.Model) -> str:
    return camel_case_to_spaces(str(subject._meta.object_name))


def _plain(value: object) -> object:
    if value is None or isinstance(value, str | int | float | list | dict):
        return value
    return str(value)
