import base64
from pathlib import Path

import pytest
from django.urls import reverse
from lxml import etree

from compliance.dcc import dcc_of
from compliance.dcc.units import unit_for
from compliance.services import after_issue, reports
from tests.compliance.calibrating import given, new_method, new_standard, point, voltmeter

SCHEMAS = Path(__file__).resolve().parents[3] / "shared" / "dcc"
NAMES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
OUTSIDE = {
    "provider": "Other Laboratory",
    "measurand": "pH",
    "method": "Buffers",
    "unit": "pH",
    "reference": "4.01",
    "indication": "4.03",
    "value": "0.02",
    "uncertainty": "0.010",
    "coverage_factor": "2",
}


class LocalSchemas(etree.Resolver):
    def resolve(self, url, public_id, context):
        return self.resolve_filename(str(SCHEMAS / url.rpartition("/")[2]), context)


@pytest.fixture
def issued(bench):
    method = new_method(bench)
    limit = bench.new_limit("MPE", measurand="DC voltage", lower=-1, upper=1, unit="mV")
    unsure = bench.new_rule("Three", {"type": "inconclusive", "guard_band": {"width": 0.5}})
    rows = (
        point(method, limit=limit.pk, rule=bench.rule.pk),
        point(method, limit=limit.pk, rule=unsure.pk, state="as_left"),
        {"outside": OUTSIDE},
    )
    more = {
        "standards": [new_standard(bench).pk],
        "remarks": "<b>&\x0b",
        "received_on": "2025-12-01",
    }
    more |= {"client_reference": "PO 7", "place": "On site", "client_data": "The range"}
    return bench.issued(**given(bench, *rows, adjustment="Span set", **more))


def texts(xml, path):
    return [each.text for each in etree.fromstring(xml).xpath(path, namespaces=NAMES)]


@pytest.mark.skipif(not SCHEMAS.is_dir(), reason="PTB's schemas are not beside the checkout")
@pytest.mark.once
def test_certificate_and_its_amendment_are_valid_against_the_schema(bench, issued):
    parser = etree.XMLParser(no_network=True)
    parser.resolvers.add(LocalSchemas())
    schema = etree.XMLSchema(etree.parse(SCHEMAS / "dcc.xsd", parser))
    draft = after_issue.amend(bench.analyst, issued, "A slip")
    amended = bench.issue(reports.change(bench.analyst, draft, {"place": ""}, None))
    for report in (issued, amended):
        schema.assertValid(etree.fromstring(dcc_of(report)))
    assert texts(dcc_of(amended), "//dcc:replacedUniqueIdentifier") == [issued.number]
    assert not schema.validate(etree.fromstring(dcc_of(issued).replace(b"dcc:coreData", b"dcc:c")))


def test_figures_are_those_of_the_pdf_which_it_carries(issued):
    xml, first = dcc_of(issued), "(//dcc:result)[1]/dcc:data/dcc:quantity"
    assert texts(xml, f"{first}/si:real/si:value") == ["10", "10.00112", "1.12"]
    assert texts(xml, f"{first}/si:real/si:unit") == [r"\volt", r"\volt", r"\milli\volt"]
    assert texts(xml, f"{first}/si:real/si:expandedUnc/*") == ["0.51", "2.01", "0.9545"]
    assert texts(xml, "//dcc:conformity") == ["conditionalFail"]
    assert texts(xml, "//dcc:status") == [*["beforeAdjustment"] * 2, "afterAdjustment"]
    assert texts(xml, "//dcc:noQuantity/*") == ["4.01 pH", "4.03 pH", "0.02 ± 0.010 pH, k = 2"]
    assert "<b>&" in texts(xml, "//dcc:declaration/*")
    assert base64.b64decode(texts(xml, "//dcc:dataBase64")[0]) == bytes(issued.certificate.pdf)


def test_unit_that_has_no_name_there_is_converted(bench):
    document = voltmeter() | {"points": []}
    document["measurands"] = [{"symbol": "E", "unit": "mbar"}]
    document["inputs"] = [each | {"unit": "bar", "value": 1} for each in document["inputs"]]
    del document["points"]
    row = point(new_method(bench, document), "", 2, 2.0015)
    xml = dcc_of(bench.issued(**given(bench, row)))
    assert [float(it) for it in texts(xml, "//si:value")] == [200_000, 200_150, 150]
    assert set(texts(xml, "//si:unit")) == {r"\pascal"}


def test_only_an_issued_calibration_has_one(bench, issued, pages, recipient):
    browser = pages(recipient)
    response = browser.get(reverse("report-dcc", args=[issued.pk]))
    assert response["Content-Disposition"].endswith(f'"certificate-{issued.number}.xml"')
    assert browser.get(reverse("report-dcc", args=[bench.issued().pk])).status_code == 404


@pytest.mark.parametrize(
    ("typed", "written", "point", "difference"),
    [
        ("mg/L", r"\milli\gram\litre\tothe{-1}", 50, 50),
        ("kg/m^3", r"\kilogram\metre\tothe{-3}", 50, 50),
        ("µΩ", r"\micro\ohm", 50, 50),
        ("°C", r"\degreecelsius", 50, 50),
        ("mV/°C", r"\milli\volt\kelvin\tothe{-1}", 50, 50),
        ("", r"\one", 50, 50),
        ("%", r"\one", 0.5, 0.5),
        ("°F", r"\kelvin", 283.15, 250 / 9),
        ("in", r"\metre", 1.27, 1.27),
        ("g/100 g", r"\one", 0.5, 0.5),
        ("kWh", r"\kilogram\metre\tothe{2}\second\tothe{-2}", 1.8e8, 1.8e8),
        ("dB", r"\decibel", 50, 50),
    ],
)
def test_fifty_of_a_unit(typed, written, point, difference):
    unit = unit_for(typed, is_checked=True)
    numbers = [float(unit.number("50", is_difference=it)) for it in (False, True)]
    assert (unit.text, numbers) == (written, pytest.approx([point, difference], rel=1e-11))


@pytest.mark.parametrize("typed", ["pH", "IU/mL", "dB/m", "C", "°/in"])
def test_unit_with_no_sure_meaning_is_not_guessed(typed):
    assert unit_for(typed, is_checked=False) is None
