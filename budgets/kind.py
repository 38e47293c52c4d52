"""The budget, as the laboratory's pages see it."""

from collections.abc import Mapping, Sequence

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from budgets import levels, samples
from budgets.display import facts, printing
from budgets.display.view import budget_view
from budgets.editor import actions, links, page, reading, symbols, writing
from budgets.editor.sheet import BudgetSheet
from budgets.examples import EXAMPLES
from guardband.documents import Json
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
    editor_template = "budgets/editor/editor.html"
    result_template = "budgets/result.html"
    pdf_template = "budgets/pdf.html"

    def sheet_of(self, document: Json) -> Json:
        return writing.sheet_of(document).model_dump()

    def act(self, sheet: Json, action: Action) -> Json:
        return actions.perform(BudgetSheet.model_validate(sheet), action).model_dump()

    def settle(self, sheet: Json) -> Json:
        return symbols.settle(BudgetSheet.model_validate(sheet)).model_dump()

    def read(self, sheet: Json) -> tuple[Json, Findings]:
        found = reading.read(BudgetSheet.model_validate(sheet))
        return found.document, found.findings

    def take(self, sheet: Json, target: str, offer: Offer) -> Json:
        typed = BudgetSheet.model_validate(sheet)
        links.take(typed, target, offer)
        return typed.model_dump()

    def taken(self, sheet: Json) -> list[Taken]:
        return links.taken(BudgetSheet.model_validate(sheet))

    def reattach(self, sheet: Json, taken: Sequence[Taken]) -> Json:
        typed = BudgetSheet.model_validate(sheet)
        links.reattach(typed, taken)
        return typed.model_dump()

    def are_correlated(self, document: Json, first: str, second: str) -> bool:
        stated = (it for it in document.get("correlations", []) if "coefficient" in it)
        return any({first, second} <= set(entry["between"]) for entry in stated)

    def editor_context(self, sheet: Json, view: Mapping[str, str], job: Calculated) -> Json:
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
