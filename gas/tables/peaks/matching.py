"""Settles which of the method's components each name in a peak table stands for."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from gas.tables import answers
from gas.tables.answers import THE_REST, key_of
from gas.tables.names import candidates, recognise, same_component, spelling
from gas.tables.peaks.found import UNNAMED, Peak, Run
from gas.tables.peaks.words import split_detector
from guardband.errors import DocumentError
from guardband.tables.grid import cell_name, listed, quoted
from guardband.tables.options import UNUSED
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading

LONGEST_KEY = 50


def column_key(name: str) -> str:
    """How the option `columns` names a component."""
    return spelling(name)[:LONGEST_KEY] or "_"


def told_apart(peaks: Sequence[Peak]) -> list[Peak]:
    """A name that comes again within a run becomes `Propane (2nd)`, so an answer can name it."""
    seen, apart = Counter[tuple[Run, str]](), []
    for peak in peaks:
        seen[peak.run, key_of(peak.label)] += 1
        count = seen[peak.run, key_of(peak.label)]
        ending = {1: "st", 2: "nd", 3: "rd"}.get(0 if 10 < count % 100 < 14 else count % 10, "th")
        label = f"{peak.label} ({count}{ending})"
        apart.append(replace(peak, label=label, first_label=peak.label) if count > 1 else peak)
    return apart


class Matcher:
    """Without `wanted` names there is no method, and every known component is taken."""

    def __init__(
        self,
        reading: Reading,
        peaks: Sequence[Peak],
        wanted: Sequence[str] | None,
        unmeasured: Sequence[str],
    ) -> None:
        self.reading, self.wanted, self.unmeasured = reading, wanted, unmeasured
        self.answers = answers.answers_in(reading.options)
        self.first = {peak.label: peak for peak in reversed(peaks)}
        self.runs = defaultdict[str, set[Run]](set)
        for peak in peaks:
            self.runs[peak.label].add(peak.run)
        # By label. One that is left out has None, and one that is not settled is absent.
        self.names: dict[str, str | None] = {}
        self.said: set[str] = set()

    def match(self) -> None:
        """Fills in `names`, which a page can show even if a question follows."""
        for label in self.runs:
            if (answer := self._answer(label)) is not None:
                self.names[label] = None if answers.is_left_out(answer) else self._named(answer)
                self.said.add(label)
        for label in (it for it in self.runs if it not in self.said):
            fitting = self._fitting(self.first[label].first_label or label)
            if len(fitting) == 1 and fitting[0] in self.unmeasured:
                self.names[label] = None
            elif len(fitting) == 1 and not self._rivals(label, fitting[0], self.said):
                self.names[label] = fitting[0]

    def check(self) -> None:
        for label, name in self.names.items():
            if name and (rivals := self._rivals(label, name)):
                raise self._which_label(name, [label, *rivals])
        unknown = [label for label in self.runs if label not in self.names]
        if unknown and not answers.is_left_out(self.answers.get(THE_REST)):
            raise self._which_component(unknown)
        if left := [quoted(label) for label in self.runs if not self.names.get(label)]:
            self.reading.notes.append(f"These peaks are left out: {listed(left, 40)}.")
        renamed = [
            f"{quoted(label)} as {name}"
            for label, name in self.names.items()
            if name and spelling(label) != spelling(name)
        ]
        if renamed:
            self.reading.notes.append(f"Names were read so: {listed(renamed, 70)}.")

    def _answer(self, label: str) -> str | None:
        given = self.first[label].given
        return given if given not in ("", "response") else self.answers.get(key_of(label))

    def _named(self, answer: str) -> str:
        if self.wanted is None:
            spelled = (label for label in self.runs if key_of(label) == key_of(answer))
            return recognise(answer) or next(spelled, answer)
        fitting = [name for name in self.wanted if column_key(answer) == column_key(name)]
        fitting = fitting or [name for name in self.wanted if same_component(answer, name)]
        if len(fitting) != 1:
            message = f"{quoted(answer)} is not one of the method's: {listed(self.wanted, 40)}."
            raise DocumentError.at("components", message=message)
        return fitting[0]

    def _fitting(self, label: str) -> list[str]:
        """The names that fit best: by spelling, by meaning, or but for the detector."""
        base, detector = split_detector(label)
        if self.wanted is None:
            return [identity] if (identity := recognise(label) or recognise(base)) else []
        known = [*self.wanted, *self.unmeasured]
        parted = {name: split_detector(name) for name in known}
        alike = [name for name in known if same_component(base, parted[name][0])]
        return (
            [name for name in known if spelling(name) == spelling(label)]
            or [name for name in alike if parted[name][1] == detector]
            or [name for name in alike if parted[name][1] and detector.startswith(parted[name][1])]
            or [name for name in alike if not parted[name][1]]
        )

    def _rivals(self, label: str, name: str, among: set[str] | None = None) -> list[str]:
        """The other labels for this component in any run that has this one."""
        return [
            other
            for other in (self.names if among is None else among)
            if other != label and self.names[other] == name and self.runs[other] & self.runs[label]
        ]

    def _where(self, label: str) -> str:
        return f"{quoted(label)} in {cell_name(*self.first[label].named_at)}"

    def _question(self, label: str, question: str, choices: list[Choice]) -> Question:
        cell = cell_name(*self.first[label].named_at)
        return Question("components", question, choices, cell, label)

    def _which_label(self, name: str, labels: list[str]) -> DocumentError:
        both = " and ".join(map(self._where, labels[:2]))
        if any(self.first[label].given not in ("", "response") for label in labels[1:]) and (
            self.first[labels[0]].given
        ):
            return DocumentError.at("columns", message=f"{both} cannot both hold “{name}”.")
        choices = []
        for label in labels:
            dropped = [answers.leaving_out(it) for it in labels if it != label and it in self.said]
            entries = [*answers.taking(label, [name]), *dropped]
            choices.append(Choice(",".join(it.value for it in entries), self._where(label)))
        return self._question(labels[1], f"{both} both stand for {name}. Which is it?", choices)

    def _which_component(self, unknown: list[str]) -> Question:
        label = unknown[0]
        maybe = candidates(split_detector(label)[0])
        if self.wanted is None:
            offered = [*maybe, *([] if label.startswith(UNNAMED) else [label])]
        else:
            offered = sorted(self.wanted, key=lambda name: recognise(name) not in maybe)
        choices = answers.taking(label, (it for it in offered if not self._rivals(label, it)))
        is_free = bool(choices)
        choices.append(answers.leaving_out(label))
        if len(unknown) > 1:
            rest = listed([*map(quoted, unknown[1:])], 4)
            choices.append(Choice(f"{THE_REST}={UNUSED}", f"leave it out, and also {rest}"))
        if len(maybe) > 1:
            why = "can stand for more than one component"
        elif self.wanted is None:
            why = "is not known as a component, or is a second peak of one"
        else:
            why = "is not a name in the method"
        ending = "Which component is it?" if is_free else "Is it to be left out?"
        return self._question(label, f"{self._where(label)} {why}. {ending}", choices)
