from urllib.parse import urlencode

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from gas.models import Analysis
from tests.gas.analyses import making
from tests.gas.analyses.making import PEAKS, STANDARD_TABLE, TABLE, fractions

URL = "/api/v1/gas-analyses/"
TIME = "2025-06-01T14:00:00+02:00"
USUAL = dict(zip(["C1", "C2H6", "N2"], PEAKS.values(), strict=True))


@pytest.fixture
def instrument(api, analyst):
    return api(analyst)


@pytest.fixture
def send(instrument, method):
    usual = {"method": method.pk, "sample": "S-1", "analysed_at": TIME, "responses": USUAL}
    return lambda **changes: instrument.post(URL, usual | changes)


def error(answer):
    assert answer.status_code == 400
    return "{path}: {message}".format(**answer.json()["errors"][0])


def test_an_analysis_is_posted_read_found_and_voided(instrument, send):
    first, second = send(), send(analysed_at="2025-06-01T12:00:00Z", responses=PEAKS)
    assert (first.status_code, second.status_code) == (201, 200)
    assert first.json() == second.json()
    assert send(responses=USUAL | {"N2": [1, 2, 3]}).status_code == 409
    own = f"{URL}{first.json()['id']}/"
    read = instrument.get(own).json()
    assert [each["value"] for each in read["quantities"]] == pytest.approx([85, 9, 6])
    assert read["result"]["components"][0]["mole_fraction"] == pytest.approx(0.85)
    assert read["result_agrees"]
    assert instrument.post(f"{own}void/", {"reason": "A leak"}).json()["is_void"]
    assert send().json()["is_void"]
    assert send(even_if_voided=True).status_code == 201
    for query, count in {
        "is_void=false": 1,
        "since=2025-06-01&until=2025-06-01": 2,
        "since=0001-01-01&until=9999-12-31": 2,
        "since=2025-06-02": 0,
        "until=2025-05-31": 0,
        "sample=S": 0,
        "search=s-": 2,
    }.items():
        assert instrument.get(f"{URL}?{query}").json()["count"] == count


def test_a_name_is_never_guessed(send):
    peaks = {"C1": PEAKS["methane"], "Peak 2": PEAKS["ethane"], "N2": PEAKS["nitrogen"], "Air": [1]}
    assert '"components": {"Peak 2": null}' in error(send(responses=peaks))
    assert "both stand for methane" in error(send(responses=USUAL | {"CH4": [1, 2, 3]}))
    assert send(responses=peaks, components={"Peak 2": "ethane", "Air": None}).status_code == 201
    assert fractions(Analysis.objects.get()) == pytest.approx([85, 9, 6])


def test_bad_input_is_refused_at_its_key(send):
    for moment, words in {
        "2025-06-01T12:00:00": "no zone",
        "2025-06-01": "no zone",
        "9999-12-31T23:59:59-12:00": "future",
        "0001-01-01T00:00:00+12:00": "year",
        "2025-13-01T12:00:00Z": "Give the time like",
        1748779200: "Give the time like",
    }.items():
        found = error(send(analysed_at=moment))
        assert found.startswith("analysed_at")
        assert words in found
    for runs in (["8,490", 1, 2], [True, 1, 2], [None, 1, 2], 8490):
        assert error(send(responses=USUAL | {"C1": runs})).startswith("responses.C1")
    for runs in ([], [1e308] * 3, [-1, 1, 2]):
        assert error(send(responses=USUAL | {"C1": runs})).startswith("responses")
    assert not Analysis.objects.exists()


def test_a_table_is_posted_and_its_questions_name_their_options(instrument, method):
    def post(table, standard=None, **options):
        address = f"{URL}table/?method={method.pk}&analysed_at={TIME}&{urlencode(options)}"
        if not standard:
            return instrument.post(address, table, content_type="text/csv")
        files = {"file": table, "standard": standard}
        files = {name: SimpleUploadedFile("a.csv", text.encode()) for name, text in files.items()}
        return instrument.post(address, files, format="multipart")

    odd = TABLE.replace("C2", "Second")
    assert "components=Second=ethane" in error(post(odd, sample="S-1"))
    assert error(post(TABLE)).startswith("sample: ")
    assert error(post(TABLE, sample="S-1", colour="red")).startswith("colour: ")
    stored = post(odd, sample="S-1", components="Second=ethane")
    assert (stored.status_code, stored.json()["analysed_at"]) == (201, "2025-06-01T12:00:00Z")
    assert "“Second” as ethane" in " ".join(stored.json()["notes"])

    both = "Sample,CH4,C2,N2\nS-2,8490,1799,599\nS-2,8510,1801,601\n"
    both += "Cal,8995,1999,499\nCal,9005,2001,501\n"
    assert "runs_of=S-2" in error(post(both))
    assert "standard_runs_of=Cal" in error(post(both, both, sample="S-2"))
    assert post(both, both, sample="S-2", standard_runs_of="Cal").status_code == 201
    assert post(both, STANDARD_TABLE, runs_of="S-2").status_code == 200
    assert Analysis.objects.get(sample="S-2").standard_responses == making.STANDARD
