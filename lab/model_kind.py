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
from lab.model_editor import page, pasting
from lab.model_editor.grids import Grid
from lab.model_editor.layout import nodes_of
from lab.model_editor.nodes import Node, Series, written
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
    result_template = pdf_template = "model_editor/result.html"

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        return nodes_of(engine_of(self.name).DOCUMENT)

    @cached_property
    def data(self) -> Node | None:
        """The table or series that an imported file fills."""
        return next((node for node in self.nodes if isinstance(node, Grid | Series)), None)

    def sheet_of(self, document: Json) -> Json:
        labels = {key: document.get(key) or "" for key in ("title", "description")}
        return self.settle(labels | written(self.nodes, document))

    def with_table(self, sheet: Json, fields: Json) -> Json:
        """Series go together row by row, so one that the new table lacks is cleared."""
        nodes = tuple(it for it in self.nodes if it.key in fields or isinstance(it, Series))
        return self.settle(sheet | written(nodes, fields) | {"_removed": None})

    def settle(self, sheet: Json) -> Json:
        for node in self.nodes:
            if isinstance(node, Grid):
                node.settle(sheet)
        return sheet

    def act(self, sheet: Json, action: Action) -> Json:
        grids = {node.key: node for node in self.nodes if isinstance(node, Grid)}
        grid = grids.get(action.target.partition(".")[0])
        if grid and action.name == "paste":
            pasting.paste(grid, sheet, action.target, action.argument)
        return sheet

    def read(self, sheet: Json) -> tuple[Json, Findings]:
        transcript = self._transcribe(sheet)
        return transcript.document, transcript.findings

    def _transcribe(self, sheet: Json) -> Transcript:
        transcript = Transcript(document={"kind": self.name})
        for key in ("title", "description"):
            transcript.copy(key, sheet[key])
        for node in self.nodes:
            node.read(sheet, transcript)
        return transcript

    def editor_context(self, sheet: Json, view: Mapping[str, str], job: Calculated) -> Json:
        transcript = self._transcribe(sheet)
        result = None if transcript.findings else self._result(transcript, job)
        placed = [page.Placed(node, "", sheet, sheet, view) for node in self.nodes]
        return {
            "findings": transcript.findings,
            "removed": sheet.get("_removed"),
            "usual": [each for each in placed if not each.node.shown.rare],
            "rare": [each for each in placed if each.node.shown.rare],
            "data_key": self.data and self.data.key,
            "dialogs_template": self.data and "tables/_dialog.html",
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

    def result_context(self, document: Json, result: Json, view: Mapping[str, str]) -> Json:
        return {**self.display(document, result), "printed": page.printed(self.nodes, document)}

    def pdf_context(self, document: Json, result: Json) -> Json:
        return self.result_context(document, result, {})

    def summary(self, result: Json) -> str:
        return str(result["statement"])

    def facts(self, document: Json, result: Json | None) -> Facts:
        facts = {(_("Result"), _("Statement")): self.summary(result)} if result else {}
        for key, label in (("title", _("Title")), ("description", _("Description"))):
            if document.get(key):
                facts[_("Study"), label] = document[key]
        for node in self.nodes:
            section = node.label if isinstance(node, Grid) else _("Study")
            for label, text in node.words(document.get(node.key), document):
                earlier = facts.get((section, label))
                facts[section, label] = f"{earlier}\n{text}" if earlier else text
        return facts

    def measurands(self, document: Json) -> list[Quantity]:
        return []

    def inputs(self, document: Json) -> list[Quantity]:
        return []
