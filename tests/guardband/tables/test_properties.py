import csv
import io
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from guardband.errors import DocumentError
from guardband.tables.importers import IMPORTERS
from guardband.tables.questions import Question
from tests.guardband.tables.reading import imported, samples

DIGITS = ["0123456789", "۰۱۲۳۴۵۶۷۸۹", "٠١٢٣٤٥٦٧٨٩"]
WORDS = [
    *("Target", "sample", "S1A1", "S2A1", "A1", "Value", "Reference", "Sample 1", "Sample 2"),
    *("Mass taken", "d (mm)", "Unit", "mg/kg", "Mean", "A", "B", "", "", '"', "<1", "-", "5%"),
    *("1", "2", "3", "0", "1,5", "2.5", "1.234", "1e308", "-1e308", "1e-320"),
]


@st.composite
def saved_tables(draw):
    """A table's numbers, its decimal mark, and the bytes that some program saved it as."""
    places = draw(st.integers(0, 4))
    number = st.integers(-9_999_999, 9_999_999).map(lambda whole: whole / 10**places)
    row = st.tuples(number, number | st.none(), number, number)
    table = draw(st.lists(row, min_size=2, max_size=4))
    mark, separator = draw(st.sampled_from(".,")), draw(st.sampled_from(",;\t|"))
    grouping = draw(st.sampled_from(["", "'", "\u00a0", "," if mark == "." else "."]))
    # With no decimals, points between commas and commas between semicolons count as decimal marks.
    if (grouping, separator) in ((".", ","), (",", ";")) and not places:
        grouping = ""
    signs = {".": mark, ",": grouping, "-": draw(st.sampled_from("-−"))}
    script = str.maketrans(signs | dict(zip(DIGITS[0], draw(st.sampled_from(DIGITS)), strict=True)))
    margin = [""] * draw(st.integers(0, 1))
    lines = [["Lettuce, glasshouse 2"], []] * draw(st.integers(0, 1))
    lines += [[*margin, "Target", "S1A1", "S1A2", "S2A1", "S2A2"]]
    for name, numbers in zip("ABCD", table, strict=False):
        texts = ["" if it is None else f"{it:,.{places}f}".translate(script) for it in numbers]
        lines += [[*margin, name, *texts], *[[]] * draw(st.integers(0, 1))]
    text = io.StringIO()
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    line_end = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    csv.writer(text, delimiter=separator, quoting=quoting, lineterminator=line_end).writerows(lines)
    encoding = draw(st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]))
    return table, mark, text.getvalue().encode(encoding)


@settings(max_examples=150)
@given(saved_tables())
def test_a_table_in_any_dialect_reads_back_the_same_or_asks(saved):
    table, mark, data = saved
    expected = [[list(row[:2]), list(row[2:])] for row in table]
    with suppress(Question):
        assert samples(data) == expected
    with suppress(Question):
        assert samples(data, decimal="point" if mark == "." else "comma") == expected


@given(st.sampled_from([b"", b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"]), st.binary())
def test_any_bytes_give_a_table_or_a_refusal(start, rest):
    with suppress(DocumentError):
        imported(start + rest)


@settings(max_examples=200)
@given(
    st.sampled_from(list(IMPORTERS)),
    st.lists(st.lists(st.sampled_from(WORDS), max_size=5), max_size=6),
    st.sampled_from(",;\t "),
)
def test_any_cells_give_a_table_or_a_refusal_whatever_is_answered(what, rows, separator):
    text, answers = "\n".join(map(separator.join, rows)), {}
    with suppress(DocumentError):
        for _ in range(20):
            try:
                imported(text, what, **answers)
                return
            except Question as asked:
                earlier = answers.get(asked.option, "") if "=" in asked.choices[0].value else ""
                answers[asked.option] = f"{earlier},{asked.choices[-1].value}".strip(",")
        raise AssertionError(f"The questions do not end: {answers}")
