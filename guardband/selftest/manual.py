"""Writes the list of released cases, and the part of the manual that describes them.

In a checkout, run: python -m guardband.selftest.manual
"""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from guardband.selftest import inventory
from guardband.selftest.checking import Check, Checked
from guardband.selftest.outcomes import Outcome
from guardband.selftest.provenance import Cause, Origin, provenance
from guardband.selftest.tallies import Tally

PAGE = Path(__file__).parents[2] / "docs" / "validation.md"
MARK = "<!-- The rest is written by: python -m guardband.selftest.manual -->\n"
NOTABLE = (Cause.SLIP, Cause.METHOD, Cause.UNKNOWN)


def page() -> str:
    """The page as it should be: its own opening, and then what the cases say."""
    opening, _, _ = PAGE.read_text(encoding="utf-8").partition(MARK)
    tally = Tally([as_expected(entry) for entry in inventory.entries()])
    sections = (_origins(tally), _works(tally), _calculations(tally), _differences(tally))
    limits = "\n".join(f"- {limit}" for limit in provenance().not_shown)
    parts = [*(part for each in sections for part in each), "## What a run does not show", limits]
    return opening + MARK + "".join(f"\n{part}\n" for part in parts)


def as_expected(entry: inventory.Entry) -> Outcome:
    """With its reference values for results, so that the page is the same on every machine."""
    expect = entry.case.expect if entry.case else []
    checks = tuple(Check(it, it.path, it.value) for it in expect if it.printed)
    return Outcome(entry.name, entry.case, Checked(checks))


def _origins(tally: Tally) -> Iterator[str]:
    yield "## The cases"
    yield (
        f"There are {tally.cases} cases, with {tally.checks:,} checks. "
        f"{tally.printed} of the checks have a printed figure beside them."
    )
    rows = ((it.label, part.cases, part.printed, it.meaning) for it, part in tally.by_origin)
    yield _table(["Origin", "Cases", "Printed figures", "Meaning"], rows)


def _works(tally: Tally) -> Iterator[str]:
    yield "## Sources"
    rows = []
    for work, part in tally.by_work:
        read = f"**Second-hand**, in {work.read_in}." if work.read_in else "In the source."
        rows.append((work.title, part.cases, part.printed, f"{read} {work.remark}".strip()))
    yield _table(["Source", "Cases", "Printed figures", "Read"], rows)


def _calculations(tally: Tally) -> Iterator[str]:
    yield "## Cases by calculation"
    rows = (
        (words, *(each.cases or "–" for _, each in part.by_origin))
        for words, part in tally.by_calculation
    )
    yield _table(["Calculation", *(origin.label for origin in Origin)], rows)
    yield f"Held against no printed figure: {'; '.join(tally.never_published).lower()}."


def _differences(tally: Tally) -> Iterator[str]:
    yield "## Where a printed figure differs"
    yield (
        "Most differences come from a source's rounding, its last digits, or random draws. These "
        "cases have others. The PDF gives each figure and its reason."
    )
    rows = []
    for it in tally.outcomes:
        if causes := [(cause, n) for cause, n in Tally([it]).causes if cause in NOTABLE]:
            first = next(figure for figure in it.figures if figure.cause in NOTABLE)
            counted = ", ".join(f"{cause.label} ({count})" for cause, count in causes)
            rows.append((f"`{it.name}`", counted, first.printed, first.ours))
    yield _table(["Case", "Cause (figures)", "The first, as printed", "Recomputed"], rows)


def _table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(map(str, cells))} |" for cells in lines)


if __name__ == "__main__":
    inventory.LIST.write_text(inventory.listing(), encoding="utf-8")
    PAGE.write_text(page(), encoding="utf-8")
