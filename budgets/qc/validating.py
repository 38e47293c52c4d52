"""Taking a date range of a control's rows into a validation study, as plain numbers."""

from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from budgets.qc.models import Control
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.units import convert
from lab.access import Ability
from lab.models import Person, Study
from lab.services import audit, records, studies

KIND = "validation"
TOOK = "took rows from"


@transaction.atomic
def take_into(
    actor: Person, control: Control, first: date, last: date, study: Study | None, scale: str
) -> Study:
    """Adds the included rows to `study` as one series, or starts a study on this `scale`."""
    actor.require(Ability.ENTER)
    readings = _readings(control, first, last)
    words = {"name": control.name, "first": first, "last": last, "count": len(readings)}
    name = _("%(name)s, %(first)s to %(last)s, %(count)d results") % words
    item = {"name": name, "method": "series", "readings": readings}
    study = _added(actor, control, study, item) if study else _started(actor, control, item, scale)
    audit.record(actor, TOOK, control, after={"rows": name, "study": str(study)})
    return study


def _readings(control: Control, first: date, last: date) -> list[float]:
    if control.is_duplicates:
        message = _("Sampling duplicates say nothing of the precision of analysis alone.")
        raise DocumentError.at(message=message)
    if first > last:
        raise DocumentError.at("last", message=_("This is before the first date."))
    rows = control.rows.filter(is_excluded=False, date__range=(first, last))
    readings = list(rows.values_list("value", flat=True))
    if len(readings) < 2:
        message = _("A validation needs at least 2 results, and these dates have %d.")
        raise DocumentError.at("last", message=message % len(readings))
    return readings


def _started(actor: Person, control: Control, item: Json, scale: str) -> Study:
    document = {
        "kind": KIND,
        "title": _("Validation of %s") % control.method.name,
        "scale": scale,
        "precision": [item],
    } | ({"unit": control.unit} if control.unit else {})
    try:
        return studies.create(actor, document, control.method)
    except DocumentError as error:
        raise DocumentError.at(message=error.problems[0].message) from None


def _added(actor: Person, control: Control, study: Study, item: Json) -> Study:
    study = records.locked(study)
    if study.kind != KIND or study.method_id != control.method_id:
        raise DocumentError.at("study", message=_("This is not a validation of this method."))
    _check_not_there(control, study)
    fields: Json = {"precision": [item]}
    unit = study.document.get("unit") or ""
    if not unit and control.unit and not _has_data(study.document):
        fields["unit"] = unit = control.unit
    if bool(unit) != bool(control.unit):
        message = _("Only one of the study and the control names a unit. Make them agree first.")
        raise DocumentError.at("study", message=message)
    try:
        item["readings"] = [convert(value, control.unit, unit) for value in item["readings"]]
    except DocumentError as error:
        raise DocumentError.at("study", message=str(error)) from None
    return studies.take_table(actor, study, fields, item["name"])


def _check_not_there(control: Control, study: Study) -> None:
    """The trail knows the entries that the control gave under any name it has had."""
    taken = [entry.after["rows"] for entry in audit.history(control).filter(action=TOOK)]
    for earlier in study.document.get("precision", []):
        if earlier.get("name", "").startswith((f"{control.name}, ", *taken)):
            message = _(
                "The study already has “%s”. Entries are combined, so the control's scatter would "
                "count twice. Remove that entry from the study first."
            )
            raise DocumentError.at("study", message=message % earlier["name"])


def _has_data(document: Json) -> bool:
    items = [*document.get("precision", []), *document.get("other", [])]
    has_items = any(item.keys() - {"name", "method"} for item in items)
    return has_items or bool(document.get("bias") or document.get("results"))
