"""Writing the audit trail, always inside the transaction of the change itself."""

from django.db import connection, models, transaction
from django.utils.text import camel_case_to_spaces
from django.utils.translation import gettext as _

from guardband.documents import Json
from guardband.errors import DocumentError
from lab.models import AuditEntry, ExactJSONField, Laboratory, Person
from lab.refusals import WrongStateError
from lab.trail import chain, checking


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
    if not has_its_key():
        message = _(
            "Nothing was saved: this server does not have the audit trail's key. "
            "Tell whoever runs Guardband for you."
        )
        raise WrongStateError.at(message=message)
    entry = AuditEntry(
        person=person, action=action, before=before or {}, after=after or {}, reason=reason
    )
    _append(entry, subject)


def has_its_key() -> bool:
    """Whether the key in the settings is the one that the trail was last written under."""
    return AuditEntry.objects.values_list("key_id", flat=True).first() in (None, chain.key_id())


@transaction.atomic
def take_new_key(reason: str) -> None:
    """Goes on under the key in the settings, with an entry that pins the earlier ones."""
    if has_its_key():
        raise WrongStateError.at(message=_("The trail already uses the key that is set."))
    if not reason.strip():
        raise DocumentError.at(message=_("Say why the key is replaced."))
    after = {"earlier_entries": checking.fingerprint()}
    _append(AuditEntry(action=checking.NEW_KEY, after=after, reason=reason), Laboratory.get())


def _append(entry: AuditEntry, subject: models.Model) -> None:
    """Transactions take turns (`lab.turns`), so the head stays the head until this one ends."""
    head = checking.head() or checking.Head(0, chain.START)
    entry.id, entry.previous, entry.key_id = head.number + 1, head.digest, chain.key_id()
    entry.record_type, entry.record_id = type_of(subject), subject.pk
    entry.record_name = str(subject)
    as_stored = ExactJSONField().get_prep_value
    entry.digest = chain.Link(
        previous=entry.previous,
        id=entry.id,
        at=chain.time_text(entry.at),
        person_id=entry.person_id,
        action=str(entry.action),
        record_type=entry.record_type,
        record_id=entry.record_id,
        record_name=entry.record_name,
        before=str(as_stored(entry.before)),
        after=str(as_stored(entry.after)),
        reason=str(entry.reason),
    ).digest()
    entry.save(force_insert=True)


def history(subject: models.Model) -> models.QuerySet[AuditEntry]:
    entries = AuditEntry.objects.select_related("person")
    return entries.filter(record_type=type_of(subject), record_id=subject.pk)


def snapshot(subject: models.Model) -> Json:
    """The fields that people edit, readable without the database and free of secrets."""
    return {
        field.name: _plain(getattr(subject, field.name))
        for field in subject._meta.fields
        if field.editable and field.name not in ("id", "password", "last_login")
    }


def type_of(subject: models.Model | type[models.Model]) -> str:
    return camel_case_to_spaces(str(subject._meta.object_name))


def _plain(value: object) -> object:
    if value is None or isinstance(value, str | int | float | list | dict):
        return value
    return str(value)
