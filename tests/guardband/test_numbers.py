import pytest
from hypothesis import given
from hypothesis import strategies as st

from guardband.errors import DocumentError
from guardband.numbers import number_text, read_digits, read_number, read_numbers, readings_of

finite = st.floats(allow_nan=False, allow_infinity=False)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("100.28", 100.28),
        (" 100,28 ", 100.28),
        ("0,084", 0.084),
        ("1.234", 1.234),
        ("1234,567", 1234.567),
        (".5", 0.5),
        ("5.", 5),
        ("−2.5e-3", -0.0025),
        ("1,234E-3", 0.001234),
        ("2.1 × 10^-4", 0.00021),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234,567", 1234567),
        ("1 000 000", 1e6),
        ("1\u202f234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("0.000 001 5", 1.5e-6),
        ("۱۲٫۵", 12.5),
        ("١٬٢٣٤٫٥", 1234.5),
    ],
)
def test_reads_numbers_as_people_write_them(text, number):
    assert read_number(text) == number


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,234", "could mean 1.234 or 1234"),
        ("-12,500", "could mean -12.5 or -12500"),
        ("<0.1", "is a limit"),
        ("", "is needed"),
        ("5 mg", "without a unit"),
        ("±0.1", "Leave out"),
        ("1,23,4", "not a number"),
        ("10 5", "not a number"),
        ("1.2.3", "not a number"),
        ("10²", "not a number"),
        ("1_000", "not a number"),
        ("nan", "not a number"),
        ("1e999", "not a number"),
        ("1e-999", "not a number"),
    ],
)
def test_refuses_what_it_would_have_to_guess(text, cause):
    with pytest.raises(DocumentError, match=cause):
        read_number(text)


def test_a_known_decimal_mark_settles_the_ambiguous():
    assert (read_number("1,234", ","), read_number("1,234", ".")) == (1.234, 1234)
    with pytest.raises(DocumentError, match="decimal point"):
        read_number("1,5", ".")


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("10.1\r\n10.2\r\n", [10.1, 10.2]),
        ("10,1\t10,2", [10.1, 10.2]),
        ("10.1, 10.2,\n10.3", [10.1, 10.2, 10.3]),
        ("10.1,10.2,10.3", [10.1, 10.2, 10.3]),
        ("100 200 300", [100, 200, 300]),
        ("3,898 3,91", [3.898, 3.91]),
        ("1,234.0; 987.5", [1234, 987.5]),
    ],
)
def test_reads_a_series(text, numbers):
    assert read_numbers(text) == numbers


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3,898\n4,139", "Number 1: .* could mean"),
        ("1\t10.1\n2\t10.2\n3\t10.3", "several rows and columns"),
        ("1 10.1\n2 10.2", "several rows and columns"),
        ("1 234,5 1 236,1", "one number or several"),
        ("987,5 1 236,1", "one number or several"),
        ("101,102,103", "one number or several"),
        ("1,5\n1.5", "mix decimal points and commas"),
        ("1 234,5\n1 240,5", "one number or several"),
        ("1.1\nn.d.\n1.2", "Number 2: “n.d.”"),
        ("1.234\n1,25", "could mean"),
        ("1,234; 1.25", "could mean"),
    ],
)
def test_refuses_a_series_with_the_place_and_cause(text, cause):
    with pytest.raises(DocumentError, match=cause):
        read_numbers(text)


@given(st.lists(finite, min_size=1, max_size=5))
def test_written_numbers_read_back_exactly(numbers):
    assert read_number(number_text(numbers[0])) == numbers[0]
    assert read_numbers("; ".join(map(number_text, numbers))) == numbers


@given(st.text("0123456789.,' -+e×^\n\t;٫۱x<", max_size=14))
def test_any_text_gives_finite_numbers_or_a_refusal(text):
    try:
        numbers = read_numbers(text)
    except DocumentError:
        return
    assert all(abs(number) < float("inf") for number in numbers)


@given(st.from_regex(r"-?[0-9]{1,5}([.,][0-9]{1,4})?", fullmatch=True))
def test_plain_numbers_read_the_same_with_or_without_padding(text):
    assert list(readings_of(text).items()) == list(readings_of(f" {text} ").items())


def test_a_stroke_is_a_decimal_mark_only_between_persian_digits():
    assert read_number("۱۲/۵") == 12.5
    with pytest.raises(DocumentError, match="not a number"):
        read_number("12/5")


@given(st.decimals(-(10**9), 10**9, places=4), st.sampled_from(".,"))
def test_digits_keep_their_zeros_and_agree_with_the_number(number, mark):
    text = f"{number:f}".replace(".", mark)
    assert read_digits(text).as_tuple() == number.as_tuple()
    assert float(read_digits(text)) == read_number(text)


@pytest.mark.parametrize(
    ("text", "digits"),
    [("1.200", "1.200"), ("1 234,50", "1234.50"), ("1.20e-3", "0.00120"), ("۱۲٫۵۰", "12.50")],
)
def test_digits_are_read_however_they_are_written(text, digits):
    assert f"{read_digits(text):f}" == digits
