"""Every check of a run as CSV, also those that the report only counts."""

import csv
import io
from collections.abc import Iterable, Iterator

from guardband.selftest.outcomes import Outcome, expected_text, found_text

HEADINGS = ("Case", "Origin", "Source", "Quantity", "Found", "Expected", "Printed", "Holds")


def every_check(outcomes: Iterable[Outcome]) -> bytes:
    """With a byte order mark, without which Excel misreads the signs."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(HEADINGS)
    for it in outcomes:
        case = (it.name, it.origin.label if it.origin else "", it.case.source if it.case else "")
        writer.writerows((*case, *cells, "yes" if holds else "NO") for *cells, holds in _rows(it))
    return text.getvalue().encode("utf-8-sig")


def _rows(outcome: Outcome) -> Iterator[tuple[str, str, str, str, bool]]:
    if outcome.checked.fault:
        yield "the whole case", outcome.checked.fault, "", "", False
    elif outcome.case and outcome.case.refused:
        yield "the whole case", "refused", "refused", "", True
    for it in outcome.checked.checks:
        printed = it.expected.printed or ""
        yield it.quantity, found_text(it), expected_text(it.expected), printed, it.holds
