"""What became of each case, set beside what its source prints."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from guardband.figures import written
from guardband.rounding import shortest, significant
from guardband.selftest import inventory
from guardband.selftest.checking import Case, Check, Checked, Expectation, check, is_number
from guardband.selftest.printed import Printed
from guardband.selftest.provenance import Cause, Origin, Work, provenance

SHOWN_DIGITS = 12
# The report says this once for the whole work.
QUOTED = re.compile(r" \(data and printed figures as quoted.*")


@dataclass(frozen=True)
class Figure:
    """A check whose source prints the figure. `recorded` is the cause on file for a difference."""

    check: Check
    printed: Printed
    recorded: Cause | None

    @property
    def agrees(self) -> bool:
        return is_number(self.check.found) and self.printed.is_given_by(self.check.found)

    @property
    def cause(self) -> Cause | None:
        """None if there is no difference, or if the check fails: nothing on file explains that."""
        if self.agrees or not self.check.holds:
            return None
        return self.recorded or Cause.UNKNOWN

    @property
    def ours(self) -> str:
        found = self.check.found
        return self.printed.beside(found) if is_number(found) else found_text(self.check)

    @property
    def reference(self) -> str:
        return self.printed.beside(self.check.expected.value)

    @property
    def tolerance(self) -> str:
        return self.printed.margin(self.check.expected.tolerance)


@dataclass(frozen=True)
class Outcome:
    """`case` is None if its file is missing or unreadable."""

    name: str
    case: Case | None
    checked: Checked

    @cached_property
    def holds(self) -> bool:
        return self.checked.holds

    @property
    def faults(self) -> list[str]:
        wrong = (
            f"{it.quantity}: {found_text(it)}, where the case expects {expected_text(it.expected)}."
            for it in self.checked.checks
            if not it.holds
        )
        return list(filter(None, [self.checked.fault, *wrong]))

    @cached_property
    def origin(self) -> Origin | None:
        return provenance().origin_of(self.name, self.case) if self.case else None

    @cached_property
    def work(self) -> Work | None:
        """The publication that its data come from."""
        is_made_up = self.origin in (Origin.CONSTRUCTED, Origin.REFUSAL)
        return None if is_made_up or not self.case else provenance().work_of(self.case)

    @property
    def kind(self) -> str:
        return str(self.case.document.get("kind")) if self.case else ""

    @property
    def title(self) -> str:
        return str(self.case.document.get("title", "")) if self.case else ""

    @property
    def place(self) -> str:
        """Where in its work the example is."""
        source = QUOTED.sub("", self.case.source) if self.case else ""
        return source.removeprefix(self.work.cited_as).lstrip(",; ") if self.work else source

    @property
    def explanation(self) -> str:
        known = provenance().differences.get(self.name)
        return f"{self.case.note if self.case else ''} {known.remark if known else ''}".strip()

    @cached_property
    def figures(self) -> list[Figure]:
        return [self._figure(it) for it in self.checked.checks if it.expected.printed]

    def _figure(self, checked: Check) -> Figure:
        expected, known = checked.expected, provenance().differences.get(self.name)
        scale = provenance().scales.get(self.name, {}).get(expected.path, 1)
        printed = Printed.read(expected.printed or "", scale)
        cause = known.cause_of(expected.path) if known else None
        is_random = "monte_carlo" in expected.path.split(".")
        if not cause and is_random and printed.is_within(expected.tolerance, of=expected.value):
            cause = Cause.DRAWS
        return Figure(checked, printed, cause)


def run_cases(progress: Callable[[float], None] = lambda fraction: None) -> list[Outcome]:
    entries = inventory.entries()
    outcomes: list[Outcome] = []
    for entry in entries:
        progress(len(outcomes) / len(entries))
        checked = check(entry.case) if entry.case else Checked()
        fault = " ".join(filter(None, [entry.fault, checked.fault]))
        outcomes.append(Outcome(entry.name, entry.case, replace(checked, fault=fault)))
    return outcomes


def found_text(checked: Check) -> str:
    return _text(checked.found) if checked.is_there else "not in the result"


def expected_text(expected: Expectation) -> str:
    if "includes" in expected.model_fields_set:
        return f"to find {_text(expected.includes)}"
    if "excludes" in expected.model_fields_set:
        return f"not to find {_text(expected.excludes)}"
    margin = f" ± {_text(expected.tolerance)}" if expected.tolerance else ""
    return f"{_text(expected.value)}{margin}"


def _text(value: object) -> str:
    match value:
        case None | []:
            return "none"
        case bool():
            return "yes" if value else "no"
        case int() | float():
            return written(significant(shortest(value), SHOWN_DIGITS).normalize())
        case list():
            return f"({'; '.join(map(_text, value))})"
        case dict():
            return _text(value.get("code") or list(value.values()))
    return f"“{value}”"
