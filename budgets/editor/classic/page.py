"""Everything that the classic editor's templates show."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from budgets.classic.forms import FORMS, NORMAL, Form
from budgets.display.budget.classic import Line, lines_of
from budgets.display.budget.view import budget_view
from budgets.editor import live
from budgets.editor.classic.reading import read
from budgets.editor.classic.sheet import OF_A_VALUE, OF_AN_ERROR, ClassicSheet, SourceLine
from budgets.editor.page import translated_choices
from guardband.documents import Json


@dataclass(frozen=True)
class TypedLine:
    row: SourceLine
    number: int
    figures: Line | None

    @property
    def place(self) -> str:
        return f"rows.{self.row.key}"

    @property
    def form(self) -> Form:
        return FORMS.get(self.row.form, NORMAL)


def context(sheet: ClassicSheet, view: Mapping[str, str], full: Json | None) -> Json:
    found = read(sheet)
    now = live.evaluate(sheet, found.transcript, view, full)
    budget = budget_view(now.document, now.result, {}) if now.result and found.sources else None
    figures = dict(zip(found.sources, lines_of(found.table), strict=True))
    purposes = [
        (OF_A_VALUE, _("a measured value")),
        (OF_AN_ERROR, _("an instrument's error, for a calibration certificate")),
    ]
    return {
        "is_classic": True,
        "typed": sheet,
        "measurand": sheet.measurands[0],
        "findings": found.transcript.findings,
        "removed": sheet.removed,
        "opened": view.get("open", ""),
        "budget": budget,
        "lines": [
            TypedLine(row, number, figures.get(row.key)) for number, row in enumerate(sheet.rows, 1)
        ],
        "choices": translated_choices()
        | {"form": [(key, _(form.label)) for key, form in FORMS.items()], "purpose": purposes},
    }
