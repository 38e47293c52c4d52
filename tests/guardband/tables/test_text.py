import pytest

from tests.guardband.tables.reading import (
    BODY,
    HEAD,
    SAMPLES,
    WIDE,
    imported,
    question,
    refusal,
    samples,
)


def pair(first, second, separator="\t"):
    return f"S1A1{separator}S2A1\n{first}{separator}{second}\n"


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8", "Fläche"),
        ("utf-8-sig", "Fläche"),
        ("utf-16", "مزرعه"),
        ("utf-16-le", "Fläche"),
        ("utf-16-be", "Fläche"),
        ("utf-32", "Fläche"),
        ("cp1252", "Forêt à l’été"),
        ("cp1251", "Пробная площадка у северного поля"),
        ("cp1253", "Δείγμα από το βόρειο χωράφι"),
    ],
)
def test_tells_the_encoding(encoding, name):
    document, notes = imported(WIDE.replace("\nA,", f"\n{name},").encode(encoding))
    assert document["targets"][0] == {"name": name, "samples": SAMPLES[0]}
    assert ("does not name its encoding" in notes) == encoding.startswith("cp")


def test_an_option_names_the_encoding():
    data = WIDE.replace("\nA,", "\nŘeka,").encode("cp1250")
    assert imported(data, encoding="windows-1250")[0]["targets"][0]["name"] == "Řeka"
    assert "cannot be read as Unicode" in refusal(data, encoding="utf-8")
    assert "not known" in refusal(data, encoding="unicode_escape")


@pytest.mark.parametrize("separator", [",", ", ", ";", "\t", "|", " ", "   "])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_reads_any_usual_separator_and_line_end(separator, line_end):
    assert samples(WIDE.replace(",", separator).replace("\n", line_end)) == SAMPLES


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        (pair("3,898", "4,1"), [3.898, 4.1]),
        (pair("3.898", "0.139"), [3.898, 0.139]),
        (pair("3,898", "4,139.5"), [3898, 4139.5]),
        (pair("3.898", "4.139,5", ";"), [3898, 4139.5]),
        (pair("3.898", "4.1", ";"), [3.898, 4.1]),
        (pair("3,898", "4,139", ";"), [3.898, 4.139]),
        (pair("3.898", "4.139", ","), [3.898, 4.139]),
        (pair('"3,898"', '"4,1"', ","), [3.898, 4.1]),
        (pair("3\u00a0898", "−4'139"), [3898, -4139]),
        (pair("۳٫۸۹۸", "٤٬١٣٩"), [3.898, 4139]),
        (pair("۳/۸۹۸", "1,5E-3"), [3.898, 0.0015]),
    ],
)
def test_the_file_settles_its_decimal_mark(text, numbers):
    assert samples(text) == [[[numbers[0]], [numbers[1]]]]


@pytest.mark.parametrize(
    "text",
    [
        pair("3,898", "4,139"),
        pair("3.898", "4.139"),
        pair('"3,898"', '"4,139"', ","),
        pair("3.898", "4.139", ";"),
        pair("3,898", "4.1"),
        pair("1,020", "987", ";"),
        pair("1,020", "1,010", ";") + "987;995\n",
    ],
)
def test_asks_for_a_decimal_mark_that_nothing_settles(text):
    asked = question(text)
    assert (asked.option, asked.cell) == ("decimal", "A2")
    assert [choice.value for choice in asked.choices] == ["point", "comma"]


def test_the_answer_settles_the_decimal_mark():
    text = pair("3,898", "4,139")
    assert samples(text, decimal="comma") == [[[3.898], [4.139]]]
    assert samples(text, decimal="point") == [[[3898], [4139]]]
    assert "Cell B2" in refusal(pair("3,898", "4,1"), decimal="point")


def test_a_column_that_is_not_used_is_evidence_too():
    assert samples("S1A1\tS2A1\tpH\n3,898\t4,139\t7,5", columns="C=none") == [[[3.898], [4.139]]]
    assert question("S1A1;S2A1;pH\n3,898;4,139;7.5", columns="C=none").option == "decimal"


def test_mixed_decimal_marks_are_refused_by_their_cells():
    assert "A2 (“1.5”) has a decimal point, and B2 (“2,5”)" in refusal(pair("1.5", "2,5"))


@pytest.mark.parametrize("cell", ["<0.1", "n.d.", "-", "#DIV/0!", "NaN", "12 mg", "1/2", "lost"])
@pytest.mark.parametrize("row", [2, 4])
def test_what_is_not_a_number_is_refused_by_cell(cell, row):
    text = WIDE.replace(",12," if row == 2 else ",32,", f",{cell},")
    assert refusal(text).startswith(f"Cell C{row}: “{cell}”")


def test_a_limit_sign_in_its_own_column_is_asked_about():
    text = "Target,Sample,Flag,Value\nA,1,,0.3\nA,2,<,0.1\n"
    assert question(text).cell == "C3"


def test_unquoted_decimal_commas_between_commas_are_not_read_as_integers():
    assert question("target,sample,value\nA,1,3,898\nA,2,4,139\n").cell == "D2"
    assert question("A,3,898,4,139\nB,3,910,3,993\n").option == "columns"
    assert question("3,898\n4,139\n3,910\n").option == "separator"
    assert question("Value, dry\n3,5\n4,1\n3,9\n4,4", "variogram").option == "separator"


def test_a_headed_column_of_decimal_commas_is_one_column():
    assert imported("Value\n3,5\n4\n3,9\n4,4", "variogram")[0]["values"] == [3.5, 4, 3.9, 4.4]


def test_a_blank_between_spaces_is_refused():
    assert "Row 2 has 4 cells" in refusal(WIDE.replace(",12,", ",,").replace(",", " "))


@pytest.mark.parametrize(
    "body", [BODY.replace("B", '"B'), BODY.replace("A", '"').replace("C", '"')]
)
def test_a_stray_quotation_mark_swallows_no_rows(body):
    assert "quotation mark" in refusal(HEAD + body)


def test_reads_a_declared_separator_and_a_markdown_table():
    assert samples("sep=;\n" + WIDE.replace(",", ";")) == SAMPLES
    lines = [f"| {line.replace(',', ' | ')} |" for line in WIDE.split()]
    assert samples("\n".join([lines[0], "|---|---|---|---|---|", *lines[1:]])) == SAMPLES


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "nothing in this file"),
        (HEAD, "no numbers"),
        (b"%PDF-1.7 1 0 obj", "not a table"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "Save the table as"),
        (b"1" * 10_000_001, "limit of 10 MB"),
        (b"1,2\n" * 300_000, "limit of 200,000"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refuses_what_is_no_table_or_too_large(data, cause):
    assert cause in refusal(data)
