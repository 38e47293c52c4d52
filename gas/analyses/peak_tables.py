"""Reading a peak table for a method, with the answers that are known already."""

from dataclasses import dataclass, field

from gas.analyses import answers
from gas.analyses.answers import Answers
from gas.analyses.documents import peak_names
from gas.tables.peaks import PeakTable, read_peaks
from guardband.documents import Json
from guardband.tables.options import Options
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading


@dataclass
class TableReader:
    """After a question or a refusal, `reading` still holds what was understood up to there."""

    data: bytes
    given: Answers
    earlier: Answers = field(default_factory=dict)
    # The sample's identifier, which picks it from a table that has several.
    sample: str = ""
    # The questions that `earlier` answered.
    as_before: list[tuple[Question, Choice]] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.reading = Reading(self.data)

    def read(self, document: Json, is_standard: bool = False) -> PeakTable:
        wanted, ignored = peak_names(document, is_standard)
        in_force, answered = self.given, set()
        while True:
            self.reading = Reading(self.data, Options.read(in_force))
            try:
                return read_peaks(self.reading, wanted, ignored)
            except Question as question:
                choice = self._known_answer(question)
                if not choice or choice in answered:
                    raise
                answered.add(choice)
                in_force = answers.with_answer(in_force, question.option, choice.value)

    def _known_answer(self, question: Question) -> Choice | None:
        if question.option == "sample":
            return answers.earlier_choice(question, {"sample": self.sample})
        choice = answers.earlier_choice(question, self.earlier)
        if not choice or not answers.is_habit(question, choice):
            return None
        self.as_before.append((question, choice))
        return choice
