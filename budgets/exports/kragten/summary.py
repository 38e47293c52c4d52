"""The first sheet: what the workbook gives, beside what Guardband gave."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from budgets.engine.budget.kragten import AGREEMENT
from budgets.engine.budget.result import MeasurandResult
from budgets.exports.kragten.first_order import Expanded
from budgets.exports.kragten.sheets import Sheet, Style
from budgets.exports.kragten.terms import Operand, Term, call, choice, compared, unless_error
from guardband.errors import DocumentError
from guardband.rounding import unit_label
from lab.exports.layouts import Subject
from lab.exports.tables import INFINITE

VALUE, UNIT, KRAGTEN, FIRST_ORDER, DEPARTURE, DOF, FACTOR, EXPANDED = range(1, 9)
# Of the uncertainty: far below any digit that is reported, and far above rounding error.
TOLERANCE = 1e-6
NOISE_MARGIN = 10


@dataclass(frozen=True)
class Outcome:
    """A measurand at a point. `noise` is how far rounding alone may move its value."""

    name: str
    value: Term
    kragten: Term
    expanded: Expanded
    ours: MeasurandResult
    noise: float

    @property
    def allowance(self) -> float:
        return TOLERANCE * self.ours.expanded_uncertainty + NOISE_MARGIN * self.noise

    @property
    def is_as_ours(self) -> Term:
        pairs = [
            (self.value, self.ours.value),
            (self.expanded.uncertainty, self.ours.standard_uncertainty),
            (self.expanded.reported, self.ours.reported_uncertainty),
        ]
        allowance = float(f"{self.allowance:.1e}")
        return call("AND", *(compared(call("ABS", a - b), "<=", allowance) for a, b in pairs))


def write_summary(sheet: Sheet, subject: Subject, outcomes: Sequence[Outcome]) -> None:
    for outcome in outcomes:
        if outcome.is_as_ours.value != 1:
            message = _("A spreadsheet's arithmetic cannot give this budget's figures for %s.")
            raise DocumentError.at(message=message % outcome.name)
    sheet.line(subject.title, Style.TITLE)
    sheet.paragraph(f"{_('Kragten workbook')} · {subject.standing}")
    sheet.section(_("Result, as this workbook calculates it"))
    sheet.headings(_headings(), words=[UNIT])
    for outcome in outcomes:
        _live(sheet, outcome)
    sheet.section(_("Result in Guardband"), _("These figures do not follow changes made here."))
    sheet.headings(_headings(), words=[UNIT])
    for outcome in outcomes:
        _fixed(sheet, outcome)
    if warnings := subject.result["warnings"]:
        sheet.section(_("Guardband's warnings"))
        for warning in warnings:
            sheet.paragraph(warning["message"], Style.LABEL)
    sheet.section(_("How to read it"))
    for note in _notes(subject):
        sheet.paragraph(note, Style.LABEL)
    sheet.section(_("Record"))
    for label, text in subject.record:
        sheet.line(label)
        sheet.paragraph(text, Style.LABEL, start=1)


def _headings() -> list[str]:
    return [
        *(_("Measurand"), _("Value"), _("Unit"), _("Standard uncertainty, by Kragten")),
        *(_("Standard uncertainty, to first order"), _("Kragten's departure")),
        *(_("Effective degrees of freedom"), _("Coverage factor k"), _("Expanded uncertainty")),
    ]


def _row(sheet: Sheet, outcome: Outcome, figures: dict[int, Operand]) -> Term:
    """Returns Kragten's departure from first order."""
    row = sheet.line(outcome.name)
    sheet.put(row, UNIT, unit_label(outcome.ours.unit), Style.WORDS)
    styles = {VALUE: Style.RESULT, EXPANDED: Style.STRONG}
    cells = {at: sheet.put(row, at, it, styles.get(at, Style.PLAIN)) for at, it in figures.items()}
    departure = unless_error(cells[KRAGTEN] / cells[FIRST_ORDER] - 1, "—")
    return sheet.put(row, DEPARTURE, departure, Style.DEPARTURE)


def _live(sheet: Sheet, outcome: Outcome) -> None:
    expanded = outcome.expanded
    figures: dict[int, Operand] = {
        VALUE: outcome.value,
        KRAGTEN: unless_error(outcome.kragten, _("none")),
        FIRST_ORDER: expanded.uncertainty,
        DOF: expanded.dof,
        FACTOR: expanded.factor,
        EXPANDED: expanded.reported,
    }
    _row(sheet, outcome, figures)
    gap, limit = (
        call("ABS", outcome.kragten - expanded.uncertainty),
        expanded.uncertainty * AGREEMENT,
    )
    departs = _("Kragten departs from first order by over 5 %: the model is not linear here.")
    agrees = _("Kragten and first order agree within 5 %.")
    fails = _("The model cannot be calculated when an input is raised by its uncertainty.")
    verdict = choice(compared(gap, ">", limit + outcome.noise), departs, agrees)
    changed = _("Changed: this is no longer Guardband's result.")
    standing = choice(outcome.is_as_ours, _("This is Guardband's result."), changed)
    row = sheet.line("")
    sheet.put(row, VALUE, unless_error(standing, changed), Style.REMARK)
    sheet.put(row, FIRST_ORDER, unless_error(verdict, fails), Style.REMARK)


def _fixed(sheet: Sheet, outcome: Outcome) -> None:
    ours = outcome.ours
    figures: dict[int, Operand] = {
        VALUE: ours.value,
        KRAGTEN: ours.kragten.standard_uncertainty if ours.kragten else _("none"),
        FIRST_ORDER: ours.standard_uncertainty,
        DOF: INFINITE if ours.effective_dof is None else ours.effective_dof,
        FACTOR: ours.coverage_factor,
        EXPANDED: ours.reported_uncertainty,
    }
    _row(sheet, outcome, figures)
    sheet.put(sheet.line(""), VALUE, ours.statement, Style.REMARK)


def _notes(subject: Subject) -> list[str]:
    notes = [
        _(
            "Blue figures on yellow can be changed, and everything that depends on them follows. "
            "Nothing that is changed here reaches Guardband."
        ),
        _(
            "Kragten's method raises each input by its standard uncertainty and takes the change "
            "in the result. First order uses the exact slope, which the sheet of derivatives "
            "works out. The two are equal for a linear model, and part where it curves within an "
            "input's uncertainty. Guardband reports first order, and so the degrees of freedom and "
            "the expanded uncertainty here come from it."
        ),
    ]
    if subject.document.get("monte_carlo"):
        notes.append(_("The budget's Monte Carlo check is not in this workbook."))
    return notes
