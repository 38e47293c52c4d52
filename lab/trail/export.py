"""Entries as CSV, a row at a time."""

from collections.abc import Iterable, Iterator

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from lab.exports.delimited import BYTE_ORDER_MARK, csv_text
from lab.models import AuditEntry
from lab.trail import chain
from lab.trail.wording import facts_of

# Excel's cells hold 32,767 characters, and the rest would spill into cells of its own.
LONGEST_CELL = 30_000


def lines(entries: QuerySet[AuditEntry]) -> Iterator[str]:
    headings = [
        *(_("Entry"), _("Time (UTC)"), _("Person"), _("Username"), _("Action")),
        *(_("Kind of record"), _("Record number"), _("Record"), _("Before"), _("After")),
        *(_("Reason"), _("Previous chain value"), _("Chain value")),
    ]
    yield BYTE_ORDER_MARK + _line(headings)
    for entry in entries.order_by("id").iterator(chain.AT_A_TIME):
        yield _line(_cells(entry))


def fitting_a_cell(value: object) -> str:
    text = str(value)
    if len(text) > LONGEST_CELL:
        return f"{text[:LONGEST_CELL]} … {_('(cut short: the audit trail page has the rest)')}"
    return text


def _cells(entry: AuditEntry) -> list[object]:
    who = (entry.person.name, entry.person.username) if entry.person else ("Guardband", "")
    return [
        *(entry.pk, chain.time_text(entry.at), *who, entry.action),
        *(entry.record_type, entry.record_id, entry.record_name),
        *(_in_words(entry.before), _in_words(entry.after)),
        *(entry.reason, entry.previous, entry.digest),
    ]


def _in_words(state: dict[str, object]) -> str:
    facts = facts_of(state).items()
    return "\n".join(f"{', '.join(filter(None, place))}: {words}" for place, words in facts)


def _line(cells: Iterable[object]) -> str:
    return csv_text([map(fitting_a_cell, cells)])
