"""All the tables of a draft or a revision."""

from django.utils.translation import gettext as _

from lab.exports.data_tables import data_tables
from lab.exports.layouts import Subject, layout_of
from lab.exports.result_tables import result_tables
from lab.exports.tables import Table
from lab.model_kind import ModelKind
from lab.study_kinds import KINDS


def tables_of(subject: Subject) -> list[Table]:
    document, result = subject.document, subject.result
    kind, layout = KINDS[document["kind"]], layout_of(document["kind"])
    tables = [Table(_("Study"), [_("Study"), subject.title], subject.record)]
    if layout.tables:
        tables += layout.tables(document, result)
    elif isinstance(kind, ModelKind):
        summary, *details = result_tables(result, layout)
        data = data_tables(kind.nodes(document), kind.as_asked(document), layout)
        tables += [summary, *data, *details]
    return [table for table in tables if table.rows]
