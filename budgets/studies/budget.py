"""The budget, as the laboratory's pages see it."""

from collections.abc import Mapping, Sequence

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from budgets.classic.table import table_in
from budgets.display.budget import facts, printing
from budgets.display.budget.view import budget_view
from budgets.editor import actions, links, page, reading, symbols, writing
from budgets.editor.classic import actions as classic_actions
from budgets.editor.classic import page as classic_page
from budgets.editor.classic import reading as classic_reading
from budgets.editor.classic import sheet as classic_sheet
from budgets.editor.classic.sheet import ClassicSheet, is_classic
from budgets.editor.sheet import BudgetSheet
from budgets.engine.budget.document import BudgetDocument
from budgets.studies import levels, samples
from budgets.studies.examples import EXAMPLES
from guardband.documents import Json, parse
from guardband.errors import DocumentError
from lab.offers import FIGURE, Offer, Taken
from lab.sheets import Action, Findings
from lab.study_kinds import Calculated, Example, Facts, Quantity


class BudgetKind:
    name = "budget"
    label: str | Promise = _("Uncertainty budget")
    task: str | Promise = _("I have an equation for the result, and know how good its inputs are.")
    examples: Sequence[Example] = EXAMPLES
    gives_uncertainty = True
    takes: tuple[str, ...] = (FIGURE,)
    editor_template = "budgets/either_editor.html"
    result_template = "budgets/either_result.html"
    pdf_template = "budgets/either_pdf.html"

    def sheet_of(self, document: Json) -> Json:
        if table := table_in(document):
            return classic_sheet.sheet_of(parse(BudgetDocument, document), table).model_dump()
        return writing.sheet_of(document).model_dump()

    def act(self, sheet: Json, action: Action) -> Json:
        if is_classic(sheet):
            return classic_actions.perform(ClassicSheet.model_validate(sheet), action).model_dump()
        return actions.perform(BudgetSheet.model_validate(sheet), action).model_dump()

    def settle(self, sheet: Json) -> Json:
        if is_classic(sheet):
            return classic_sheet.settle(ClassicSheet.model_validate(sheet)).model_dump()
        return symbols.settle(BudgetSheet.model_validate(sheet)).model_dump()

    def read(self, sheet: Json) -> tuple[Json, Findings]:
        if is_classic(sheet):
            found = classic_reading.read(ClassicSheet.model_validate(sheet)).transcript
        else:
            found = reading.read(BudgetSheet.model_validate(sheet))
        return found.document, found.findings

    def take(self, sheet: Json, target: str, offer: Offer) -> Json:
        if is_classic(sheet):
            message = _("A budget table takes no linked figures. Go on with an equation first.")
            raise DocumentError.at(message=str(message))
        typed = BudgetSheet.model_validate(sheet)
        links.take(typed, target, offer)
        return typed.model_dump()

    def taken(self, sheet: Json) -> list[Taken]:
        return links.taken(BudgetSheet.model_validate(sheet))

    def reattach(self, sheet: Json, taken: Sequence[Taken]) -> Json:
        typed = BudgetSheet.model_validate(sheet)
        if is_classic(sheet):
            typed = classic_actions.with_equation(ClassicSheet.model_validate(sheet))
        links.reattach(typed, taken)
        return typed.model_dump()

    def are_correlated(self, document: Json, first: str, second: str) -> bool:
        stated = (it for it in document.get("correlations", []) if "coefficient" in it)
        return any({first, second} <= set(entry["between"]) for entry in stated)

    def editor_context(self, sheet: Json, view: Mapping[str, str], job: Calculated) -> Json:
        if is_classic(sheet):
            return classic_page.context(ClassicSheet.model_validate(sheet), view, job.result)
        return page.context(BudgetSheet.model_validate(sheet), view, job.result)

    def result_context(self, document: Json, result: Json, view: Mapping[str, str]) -> Json:
        return {"budget": budget_view(document, result, view)}

    def pdf_context(self, document: Json, result: Json) -> Json:
        return printing.pdf_context(document, result)

    def summary(self, result: Json) -> str:
        return facts.summary(result)

    def facts(self, document: Json, result: Json | None) -> Facts:
        return facts.facts(document, result)

    def standard_uncertainty_at(
        self, document: Json, symbol: str, varied: str, level: float
    ) -> float | None:
        return levels.standard_uncertainty_at(document, symbol, varied, level)

    def measurands(self, document: Json) -> list[Quantity]:
        return [
            Quantity(entry["symbol"], entry.get("description") or "", entry.get("unit") or "")
            for entry in document["measurands"]
        ]

    def inputs(self, document: Json) -> list[Quantity]:
        if table := table_in(document):
            # Each report must type these: the table's own are only typical.
            unit = table.reading_unit or table.unit
            return [Quantity(name, unit=unit, has_value=False) for name in table.readings]
        return [
            Quantity(
                entry["symbol"],
                entry.get("description") or "",
                entry.get("unit") or "",
                has_value=entry.get("value") is not None or entry.get("readings") is not None,
                takes_readings=samples.takes_readings(document, entry),
            )
            for entry in document.get("inputs", [])
            if not entry.get("formula")
        ]
