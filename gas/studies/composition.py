"""The composition as a study, and as a gas method."""

from collections.abc import Mapping, Sequence

from django.utils.functional import Promise
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from gas.editor import importing, links, mismatches, nodes, tables
from gas.editor.nodes import CALIBRATION, ROUTE, WITH_CURVE
from gas.standards.offers import COMPOSITION, CURVE, WHOLE_STANDARD
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.tables.reading import Reading
from lab.model_editor import page
from lab.model_editor.nodes import NAME, Node
from lab.model_kind import ModelKind
from lab.offers import Offer, Taken
from lab.sheets import Action
from lab.study_kinds import Calculated


class CompositionKind(ModelKind):
    gives_uncertainty = True
    data_key = "components"
    editor_template = "gas/editor/editor.html"
    dialogs_template = "gas/editor/_dialogs.html"
    takes: tuple[str, ...] = (COMPOSITION, CURVE)

    method_template = "gas/editor/_method.html"
    method_measures: str | Promise = _("Gas composition")
    method_effect: str | Promise = _(
        "This is a gas method. The study holds its components and their calibration, and for "
        "each sample the analyst gives only the peak table."
    )

    def nodes(self, values: Json) -> tuple[Node, ...]:
        return nodes.nodes()

    def as_asked(self, document: Json) -> Json:
        return nodes.as_asked(document)

    def sheet_of(self, document: Json) -> Json:
        for at, each in enumerate(document.get("components", ())):
            if (each.get(CALIBRATION) or {}).get("curve"):
                message = gettext("A study holds the reference gases, and not a fitted curve.")
                raise DocumentError.at("components", at, CALIBRATION, "curve", message=message)
        return super().sheet_of(document)

    def settle(self, sheet: Json) -> Json:
        links.drop_broken(super().settle(sheet))
        return sheet

    def act(self, sheet: Json, action: Action) -> Json:
        if action.name in mismatches.REMEDIES:
            mismatches.remedy(sheet, action.name)
        return super().act(sheet, action)

    def read_table(self, sheet: Json, reading: Reading, into: str) -> Json:
        return importing.read(sheet, reading, into)

    def table_effects(self, sheet: Json, fields: Json) -> list[str]:
        return importing.effects(sheet, fields)

    def with_table(self, sheet: Json, fields: Json) -> Json:
        importing.take(sheet, fields)
        return self.settle(sheet | {"_removed": None})

    def editor_context(self, sheet: Json, view: Mapping[str, str], job: Calculated) -> Json:
        context, drawn = super().editor_context(sheet, view, job), tables.drawn(sheet)
        tables.gather_to_dos(drawn, context["findings"])
        return context | {
            "fields": page.Fields(nodes.nodes()[1:], "", sheet, sheet, view),
            "gas_tables": drawn,
            "curves": _curves(sheet, view),
            "mismatches": list(mismatches.found_in(sheet)),
            "whole_standard": WHOLE_STANDARD,
        }

    def result_context(self, document: Json, result: Json, view: Mapping[str, str]) -> Json:
        asked = self.as_asked(document)
        printed = page.printed(nodes.nodes()[1:], asked)
        printed["tables"] = [*tables.printed(asked), *printed["tables"]]
        return {**self.display(document, result), "printed": printed}

    def take(self, sheet: Json, target: str, offer: Offer) -> Json:
        links.take(sheet, target, offer)
        return sheet

    def taken(self, sheet: Json) -> list[Taken]:
        return links.taken(sheet)

    def reattach(self, sheet: Json, taken: Sequence[Taken]) -> Json:
        links.reattach(sheet, taken)
        return self.settle(sheet)

    def are_correlated(self, document: Json, first: str, second: str) -> bool:
        """Components share a certificate by design, and there is no correlation to add."""
        return True


def _curves(sheet: Json, view: Mapping[str, str]) -> list[Json]:
    parts = nodes.components()
    placed = [
        page.Placed(parts.node_at(CALIBRATION), f"components.{row['key']}", row, sheet, view)
        for row in parts.filled(sheet)
        if row[ROUTE] in WITH_CURVE
    ]
    return [{"name": it.own[NAME], "placed": it, "offer": links.curve_of(it.own)} for it in placed]
