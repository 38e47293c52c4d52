"""A kind of study whose editor, printout and comparison follow from its document model."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from django.utils.functional import Promise
from django.utils.translation import gettext as _

from guardband.documents import Json
from guardband.errors import DocumentError, Problem
from guardband.evaluation import prepare
from guardband.kinds import engine_of
from guardband.tables.importers import IMPORTERS, import_document
from guardband.tables.reading import Reading
from lab.model_editor import page, pasting
from lab.model_editor.grids import Grid
from lab.model_editor.groups import Cards, applying, locate, written
from lab.model_editor.layout import nodes_of
from lab.model_editor.nodes import Choice, Node, Number, Series
from lab.sheets import Action, Findings
from lab.study_kinds import Calculated, Example, Facts, Quantity
from lab.transcription import Transcript


@dataclass
class ModelKind:
    """`display(document, result)` gives the context of `template`, which shows a result."""

    name: str
    label: str | Promise
    task: str | Promise
    examples: Sequence[Example]
    template: str
    display: Callable[[Json, Json], Json]
    runs_as_job: bool = False

    gives_uncertainty = False
    editor_template = "model_editor/editor.html"
    dialogs_template = "studies/_import.html"
    result_template = pdf_template = "model_editor/result.html"

    def nodes(self, values: Json) -> tuple[Node, ...]:
        """The nodes for a sheet or a document, given the choices in it."""
        model = engine_of(self.name).DOCUMENT
        choices = [node for node in nodes_of(model) if isinstance(node, Choice)]
        chosen = {(it.key, values.get(it.key) or it.default) for it in choices}
        offered = {(it.key, value) for it in choices for value in it.shown.choices}
        return nodes_of(model, frozenset(chosen & offered))

    def as_asked(self, document: Json) -> Json:
        """The document with the answer to each `Way` among the nodes."""
        return document

    @cached_property
    def data_key(self) -> str:
        """The key of the table or series that a file is imported into, if any."""
        tables = (node.key for node in self.nodes({}) if isinstance(node, Grid | Series | Cards))
        return next(tables, "") if self.name in IMPORTERS else ""

    def sheet_of(self, document: Json) -> Json:
        labels = {key: document.get(key) or "" for key in ("title", "description")}
        return self.settle(labels | written(self.nodes(document), self.as_asked(document)))

    def read_table(self, sheet: Json, reading: Reading, into: str) -> Json:
        """The fields that a file gives. `into` names the table, if the editor has several."""
        document = import_document(self.name, reading)
        return {key: value for key, value in document.items() if key != "kind"}

    def table_effects(self, sheet: Json, fields: Json) -> list[str]:
        """What taking these fields would do, if it is more than replacing the table."""
        return []

    def with_table(self, sheet: Json, fields: Json) -> Json:
        """Cards are added. Series go together row by row, so one that is not given is cleared."""
        for node in self.nodes(sheet | fields):
            if isinstance(node, Cards) and node.key in fields:
                kept = [it for it in sheet[node.key] if not node.is_untouched(it)]
                sheet[node.key] = kept + node.write(fields[node.key])[node.key]
            elif node.key in fields or isinstance(node, Series):
                sheet |= node.write(fields.get(node.key))
        return self.settle(sheet | {"_removed": None})

    def settle(self, sheet: Json) -> Json:
        for node in self.nodes(sheet):
            node.settle(sheet)
        return sheet

    def act(self, sheet: Json, action: Action) -> Json:
        match action.name, locate(self.nodes(sheet), sheet, action.target):
            case "paste", (Grid() as grid, own, cell):
                pasting.paste(grid, own, cell, action.argument)
            case "add_card", (Cards() as cards, own, _rest):
                own[cards.key].append(cards.card({}))
        return sheet

    def read(self, sheet: Json) -> tuple[Json, Findings]:
        transcript = self._transcribe(sheet)
        return transcript.document, transcript.findings

    def _transcribe(self, sheet: Json) -> Transcript:
        transcript = Transcript(document={"kind": self.name})
        for key in ("title", "description"):
            transcript.copy(key, sheet[key])
        for node in applying(self.nodes(sheet), sheet):
            node.read(sheet, transcript)
        return transcript

    def editor_context(self, sheet: Json, view: Mapping[str, str], job: Calculated) -> Json:
        transcript = self._transcribe(sheet)
        result = None if transcript.findings else self._result(transcript, job)
        self._ask_for_blanks(sheet, transcript.findings)
        return {
            "findings": transcript.findings,
            "removed": sheet.get("_removed"),
            "fields": page.Fields(self.nodes(sheet), "", sheet, sheet, view),
            "data_key": self.data_key,
            "dialogs_template": self.data_key and self.dialogs_template,
            "needs_job": result is None and not transcript.findings,
            "has_result": result is not None,
            **(self.display(transcript.document, result) if result else {}),
        }

    def _result(self, transcript: Transcript, job: Calculated) -> Json | None:
        """None if it is refused, which the findings then say, or if a job has yet to give it."""
        problems: Sequence[Problem] = job.problems
        try:
            calculation = prepare(transcript.document)
            if not (self.runs_as_job or calculation.document.is_heavy()):
                return calculation.result()
        except DocumentError as error:
            problems = error.problems
        transcript.place_problems(problems)
        return job.result

    def _ask_for_blanks(self, sheet: Json, findings: Findings) -> None:
        """A refusal of a field or grid that has yet to be filled is a to-do, and no mistake."""
        for name in list(findings.errors):
            match locate(self.nodes(sheet), sheet, name):
                case (Grid() | Number() | Series() as node, own, "") if node.is_blank(own):
                    findings.missing[name] = f"{node.label}: {findings.errors.pop(name)}"

    def result_context(self, document: Json, result: Json, view: Mapping[str, str]) -> Json:
        printed = page.printed(self.nodes(document), self.as_asked(document))
        return {**self.display(document, result), "printed": printed}

    def pdf_context(self, document: Json, result: Json) -> Json:
        return self.result_context(document, result, {})

    def summary(self, result: Json) -> str:
        return str(result["statement"])

    def facts(self, document: Json, result: Json | None) -> Facts:
        facts = {(_("Result"), _("Statement")): self.summary(result)} if result else {}
        for key, label in (("title", _("Title")), ("description", _("Description"))):
            if document.get(key):
                facts[_("Study"), label] = document[key]
        document = self.as_asked(document)
        for node in applying(self.nodes(document), document):
            section = node.label if isinstance(node, Grid | Cards) else _("Study")
            for label, text in node.words(document.get(node.key), document):
                earlier = facts.get((section, label))
                facts[section, label] = f"{earlier}\n{text}" if earlier else text
        return facts

    def measurands(self, document: Json) -> list[Quantity]:
        return []

    def inputs(self, document: Json) -> list[Quantity]:
        return []
