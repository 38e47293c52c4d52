from datetime import date

import pytest

from guardband.dates import read_date
from guardband.errors import DocumentError


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-25",
        "2026/3/25",
        "20260325",
        "2026-03-25T14:30:00+01:00",
        "25.03.2026",
        "25/3/2026 14:30",
        "3/25/2026 2:30 PM",
        "25-Mar-2026",
        "25-Mar-26",
        "25MAR2026",
        "Wednesday, March 25th, 2026",
        "25. März 2026",
        "25 de marzo de 2026",
        "2026年3月25日",
        "۲۰۲۶/۰۳/۲۵",
    ],
)
def test_reads_dates_as_people_write_them(text):
    assert read_date(text) == date(2026, 3, 25)


def test_a_date_that_reads_two_ways_needs_its_order():
    with pytest.raises(DocumentError, match="4 March 2026 or 3 April 2026"):
        read_date("03/04/2026")
    assert read_date("03/04/2026", "dmy") == date(2026, 4, 3)
    assert read_date("26-03-04", "ymd") == read_date("2026-03-04", "dmy") == date(2026, 3, 4)


@pytest.mark.parametrize("text", ["", "03/04", "46106", "31/02/2026", "2026-25-03", "1404/01/05"])
def test_refuses_what_is_no_whole_date(text):
    with pytest.raises(DocumentError, match="not a date"):
        read_date(text)
