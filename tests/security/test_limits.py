"""Each limit is refused by name on every way in, by a process whose memory is capped."""

import json
import re
import resource
import subprocess
from pathlib import Path

import pytest

from guardband import limits
from tests import live
from tests.security import over_limits, oversized

pytestmark = pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux's prlimit")

# Left to the benchmark: they take the same path as others here, and only take longer.
SLOW = ("2,000,000 empty inputs", "200,001 rows pasted")
# All ways share one reader of tables, so only the API is sent every table.
ON_PAGES = ("4,000,000 rows", "xlsx of 3 GB", "ods of 3 GB", "xlsx with a cell at XFD1048576")
BY_COMMAND = (
    "2 GB",
    "501 inputs",
    "4,000,000 rows",
    "xlsx of 3 GB that claims 1 kB",
    "ods of 3 GB",
)


def not_refused(attempts):
    tried = [it for it in attempts if not it.what.startswith(SLOW)]
    assert tried
    return [(it.way, it.what) for it in tried if not re.search(rf"{it.words}(?!,?\d)", it.send())]


@pytest.mark.once
def test_the_api_and_the_pages_refuse_each_limit(tmp_path):
    with over_limits.capped_site(tmp_path) as site:
        assert not_refused(over_limits.through_the_api(site)) == []
        spared = oversized.TABLES.keys() - ON_PAGES
        assert not_refused(it for it in over_limits.on_pages(site) if it.what not in spared) == []


@pytest.mark.once
def test_each_command_refuses_what_is_too_large(tmp_path):
    attempts = over_limits.on_the_command_line(tmp_path)
    assert not_refused(it for it in attempts if it.what in BY_COMMAND) == []


@pytest.mark.once
def test_lines_over_a_limit_are_refused_and_the_next_is_answered(tmp_path):
    refused = [it for what, it in oversized.DOCUMENTS.items() if what not in SLOW]
    with (tmp_path / "lines").open("w+b") as lines:
        # A first line that is longer than the memory allowed, and takes no room on the disk.
        lines.seek(over_limits.MEMORY_BYTES)
        lines.write(b"\n".join([b"", *(make() for make, _words in refused), oversized.budget()()]))
        lines.seek(0)
        command = [*over_limits.CAPPED, *live.COMMAND, "evaluate", "--lines"]
        *refusals, last = subprocess.check_output(command, stdin=lines, text=True).splitlines()
    expected = [over_limits.SIZE, *(words for _make, words in refused)]
    assert all(words in line for words, line in zip(expected, refusals, strict=True))
    assert json.loads(last)["measurands"][0]["value"] == 1


def test_the_manual_states_each_limit():
    manual = (Path(__file__).parents[2] / "docs" / "limits.md").read_text(encoding="utf-8")
    for name, size in vars(limits).items():
        if name.isupper():
            stated = f"{size // 10**6} MB" if name.endswith("BYTES") else f"{size:,}"
            assert re.search(rf"\| {stated}(?!,?\d)", manual), name
