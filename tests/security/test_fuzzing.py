"""The equation parser and the table reader give a result or a clear refusal, whatever they get."""

import io
import re
from pathlib import Path
from zipfile import ZipFile

import pytest
from hypothesis import given
from hypothesis import strategies as st

from budgets.engine.budget.parser import FUNCTIONS
from guardband.tables.importers import IMPORTERS
from tests.security.outcomes import try_equation, try_table
from tests.security.sizes import examples

FILES = sorted(Path(__file__).parents[1].glob("*/tables/files/*"))
TEXTS = [it.read_bytes() for it in FILES if it.suffix in (".csv", ".txt")]
BOOKS = {it.suffix: it.read_bytes() for it in FILES if it.stem == "lettuce"}
SCRAPS = [
    *(b"", b"\0", b"\n", b"\r", b'"', b",", b";", b"\t", b" ", b"-", b"<", b"%", b"\xff\xfe"),
    *(b"0", b"-1", b"1e999", b"1e-999", b"9" * 400, b"nan", b"1,234", b"2026-02-30", b"Mean"),
    *("²".encode(), "٣".encode(), "µg/L".encode(), b"ppm", b"mol %", b"(", b"methane"),
]

atoms = st.sampled_from(["x", "a", "é", "pi", "0", "1", "2", "0.5", "1e308", "1e-308", "710"])
expressions = st.recursive(
    atoms,
    lambda inner: (
        st.tuples(inner, st.sampled_from("+-*/^"), inner).map(lambda it: f"({''.join(it)})")
        | st.builds("{}({})".format, st.sampled_from([*FUNCTIONS, "-"]), inner)
        | st.builds("{}({}, {})".format, st.sampled_from(["atan2", "min", "max"]), inner, inner)
    ),
    max_leaves=8,
)


@st.composite
def damaged(draw, wholes, scraps):
    """With a few stretches replaced, dropped or repeated."""
    data = draw(wholes)
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        stop = start + draw(st.integers(0, 12))
        data = data[:start] + draw(scraps | st.just(data[start:stop] * 2)) + data[stop:]
    return data


@st.composite
def workbooks_with_odd_xml(draw):
    """The archive is sound, so the damage reaches the readers of what is in it."""
    source = ZipFile(io.BytesIO(BOOKS[draw(st.sampled_from([".xlsx", ".ods"]))]))
    members = {name: source.read(name) for name in source.namelist()}
    name = draw(st.sampled_from([it for it in members if re.search("^xl/.*xml|^content", it)]))
    value = draw(st.sampled_from(list(re.finditer(rb'(?<==")[^"]*|(?<=>)[^<]+', members[name]))))
    scrap = draw(st.sampled_from([b"", b"0", b"-1", b"1e999", b"nan", b"A0", b"e", b"9" * 30]))
    members[name] = value.string[: value.start()] + scrap + value.string[value.end() :]
    with ZipFile(packed := io.BytesIO(), "w") as target:
        for member in members.items():
            target.writestr(*member)
    return packed.getvalue()


scraps = st.sampled_from(SCRAPS) | st.binary(max_size=4)


def test_what_is_fuzzed_is_accepted_before_it_is_damaged():
    assert try_equation("y = sqrt(x) / a")
    assert all(try_table("duplicates", book) for book in BOOKS.values())
    assert len(BOOKS) == 3
    assert sum(any(try_table(what, text) for what in IMPORTERS) for text in TEXTS) >= 5


@examples(150)
@given(
    expressions, st.sampled_from([2.0, 0.0, -1.0, 1e-30, 1e30]), st.sampled_from(["", "g", "°C"])
)
def test_a_well_formed_equation(expression, value, unit):
    try_equation(f"y = {expression}", value, unit)


@examples(100)
@given(damaged(expressions.map("y = {}".format), st.text(max_size=3)))
def test_a_damaged_equation(text):
    try_equation(text)


@examples(150)
@given(st.sampled_from(list(IMPORTERS)), damaged(st.sampled_from(TEXTS), scraps), st.integers(0, 3))
def test_a_damaged_text_table(what, data, choice):
    try_table(what, data, choice)


@pytest.mark.once
@examples(25)
@given(workbooks_with_odd_xml() | damaged(st.sampled_from(list(BOOKS.values())), scraps))
def test_a_damaged_workbook(data):
    try_table("duplicates", data)
