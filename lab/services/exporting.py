"""Studies as files: the document, its tables, a workbook that calculates, and its charts."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from guardband import __version__
from guardband.errors import DocumentError
from lab.access import Ability
from lab.charts.downloads import Charts
from lab.exports import workbook
from lab.exports.delimited import csv_file
from lab.exports.documents import json_of
from lab.exports.files import File, Stems, stem_of, zipped
from lab.exports.layouts import Subject, layout_of
from lab.exports.study_tables import tables_of
from lab.models import Laboratory, Person, Revision, Study
from lab.services import draft_results
from lab.templatetags.display import moment


@dataclass(frozen=True)
class _Order:
    """`view` may `name` one table or chart, and choose a budget's `point` and `measurand`."""

    study: Study
    subject: Subject
    stem: str
    view: Mapping[str, str]


def draft_file(actor: Person, study: Study, what: str, view: Mapping[str, str]) -> File:
    """A draft that has no result is refused, since its files would look complete."""
    actor.require(Ability.READ)
    result, standing = draft_results.draft_result(study), _("Draft, not approved")
    record = _record(study, standing, [(_("Calculated by"), f"Guardband {__version__}")])
    subject = Subject(study.document, result, standing, record)
    return FORMATS[what](_Order(study, subject, f"{stem_of(study.title, 'study')}-draft", view))


def revision_file(actor: Person, revision: Revision, what: str, view: Mapping[str, str]) -> File:
    actor.require(Ability.READ)
    status = revision.get_status_display()
    standing = f"{_('Revision %d') % revision.number}: {status}"
    facts = [(_("Submitted by"), f"{revision.author}, {moment(revision.created_at)}")]
    if revision.decided_by:
        decided = _("Approved by its own author") if revision.self_approved else status
        facts.append((decided, f"{revision.decided_by}, {moment(revision.decided_at)}"))
    facts += [
        (_("Content hash (SHA-256)"), revision.content_hash),
        (_("Calculated by"), f"Guardband {revision.software_version}"),
    ]
    record = _record(revision.study, standing, facts)
    subject = Subject(revision.document, revision.result, standing, record)
    stem = f"{stem_of(subject.title, 'study')}-revision-{revision.number}"
    return FORMATS[what](_Order(revision.study, subject, stem, view))


def _record(study: Study, standing: str, facts: list[tuple[str, str]]) -> list[tuple[str, str]]:
    return [
        (_("Status"), standing),
        (_("Kind"), str(study.handler.label)),
        *([(_("Method"), str(study.method))] if study.method else []),
        (_("Laboratory"), Laboratory.get().name),
        *facts,
        (_("Downloaded"), moment(timezone.now())),
    ]


def _json(order: _Order) -> File:
    return File(f"{order.stem}.json", "application/json", json_of(order.subject.document))


def _xlsx(order: _Order) -> File:
    subject = order.subject
    content = workbook.workbook_of(subject.title, subject.standing, tables_of(subject))
    return File(f"{order.stem}.xlsx", workbook.MEDIA_TYPE, content)


def _csv(order: _Order) -> File:
    stems = Stems("table")
    files = [csv_file(stems.next(table.name), table) for table in tables_of(order.subject)]
    return _one_or_all(order, files, "tables")


def _kragten(order: _Order) -> File:
    write = layout_of(order.study.kind).kragten
    if write is None:
        raise DocumentError.at(message=_("Only an uncertainty budget has a Kragten workbook."))
    return File(f"{order.stem}-kragten.xlsx", workbook.MEDIA_TYPE, write(order.subject))


def _svg(order: _Order) -> File:
    kind, subject, charts = order.study.handler, order.subject, Charts()
    shown = kind.result_context(subject.document, subject.result, order.view)
    render_to_string(kind.result_template, {"study": order.study, "charts": charts, **shown})
    files = charts.files(f"{subject.title} · {subject.standing}")
    if not files:
        raise DocumentError.at(message=_("This study has no chart."))
    return _one_or_all(order, files, "charts")


def _one_or_all(order: _Order, files: list[File], contents: str) -> File:
    if "name" not in order.view:
        return zipped(f"{order.stem}-{contents}.zip", files)
    named = {file.name.rpartition(".")[0]: file for file in files}
    if not (file := named.get(order.view["name"])):
        message = _("The study has no such table or chart now. It has: %s.") % ", ".join(named)
        raise DocumentError.at("name", message=message)
    return File(f"{order.stem}-{file.name}", file.media_type, file.content)


FORMATS: dict[str, Callable[[_Order], File]] = {
    "json": _json,
    "xlsx": _xlsx,
    "csv": _csv,
    "kragten": _kragten,
    "svg": _svg,
}
