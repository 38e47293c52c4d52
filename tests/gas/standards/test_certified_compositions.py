import pytest

from gas.models import CertifiedComposition
from gas.standards.lines import Mixture
from guardband.documents import parse
from guardband.errors import DocumentError
from lab.services import audit
from tests import making
from tests.gas.standards import cylinders

ETHANE = {"name": "C2", "fraction": 5, "unit": "mol %", "uncertainty": 0.02, "coverage_factor": 2}


@pytest.mark.parametrize(
    "stated",
    [
        {},
        {"fraction": 0.05, "unit": "mol/mol", "uncertainty": 0.0002},
        {"fraction": 50000, "unit": "ppm", "uncertainty": 100, "coverage_factor": 1},
        {"uncertainty": 0.4, "uncertainty_unit": "% relative"},
        {"uncertainty": 200, "uncertainty_unit": "ppm"},
    ],
)
def test_each_way_of_stating_a_line_gives_the_same_figures(stated):
    [line] = parse(Mixture, {"components": [ETHANE | stated]}).components
    assert (line.mole_fraction, line.standard_uncertainty) == (0.05, 0.0001)


@pytest.mark.parametrize(
    ("lines", "refusal"),
    [
        ([ETHANE | {"unit": "vol %"}], "0.unit: .*volume"),
        ([ETHANE | {"unit": "mol/mol"}], "0.fraction: This is more than 100"),
        ([ETHANE | {"uncertainty": 200}], "0.uncertainty: This is larger"),
        ([ETHANE | {"coverage_factor": None}], "0.coverage_factor"),
        ([{key: it for key, it in ETHANE.items() if key != "unit"}], "0.unit: Say which"),
        ([ETHANE, ETHANE | {"name": "ethane"}], "1.name: This is the same"),
        ([ETHANE, {"name": "CH4"}, {"name": "N2"}], "2.fraction: Only the balance"),
        ([ETHANE, ETHANE | {"name": "CH4", "fraction": 98}], "add up to 103"),
    ],
)
def test_a_doubtful_certificate_is_refused(lines, refusal):
    with pytest.raises(DocumentError, match=refusal):
        parse(Mixture, {"components": lines})


def test_a_composition_is_typed_then_imported_and_a_stale_write_is_refused(analyst, pages):
    certificate = making.calibration(analyst, cylinders.material(analyst))
    browser, url = pages(analyst), f"/equipment/calibrations/{certificate.pk}/"
    typed = {"seen_version": 0, "line-1-name": ""} | {f"line-2-{k}": it for k, it in ETHANE.items()}
    refused = browser.post(f"{url}composition/", typed | {"line-2-unit": "mol/mol"})
    assert "more than 100" in refused.context["form"].rows[1].errors["fraction"][0]
    assert b"fall short" in browser.post(f"{url}composition/", typed, follow=True).content

    table = {"text": "Component;ppm;U (k=2), ppm\nN2;25000;125\nCH4;balance;"}
    seen = browser.post(f"{url}import/", table).context["seen"]
    assert CertifiedComposition.objects.get().version == 1
    browser.post(f"{url}import/", table | {"use": seen})
    stale = browser.post(f"{url}composition/", typed | {"seen_version": 1})
    assert (stale.status_code, stale.context["form"].rows[1]["name"].value()) == (412, "C2")

    stored = CertifiedComposition.objects.get()
    nitrogen, methane = stored.mixture.components
    assert (nitrogen.mole_fraction, nitrogen.standard_uncertainty) == (0.025, 0.0000625)
    assert methane.is_balance
    assert [entry.action for entry in audit.history(stored)] == ["changed", "created"]


def test_the_api_records_a_composition_and_links_a_study(analyst, api):
    client, url = api(analyst), "/api/v1/certified-compositions/"
    of_balance = making.calibration(analyst, making.balance(analyst))
    given = {"calibration": of_balance.pk, "components": cylinders.lines()}
    assert b"Only a reference material" in client.post(url, given, "json").content
    material = cylinders.material(analyst)
    given["calibration"] = making.calibration(analyst, material).pk
    made = client.post(url, given, "json").json()
    change = {"components": cylinders.lines(N2=(2.4, 0.01)), "version": 1}
    statuses = [client.patch(f"{url}{made['id']}/", change, "json").status_code for _ in range(2)]
    assert statuses == [200, 412]

    study = making.study(analyst, cylinders.PIPELINE_GAS)
    link = {"symbol": "working_standard", "source": f"equipment:{material.pk}:composition"}
    document = client.post(f"/api/v1/studies/{study.pk}/link/", link, "json").json()["document"]
    assert document["components"][0]["working_standard"]["mole_fraction"] == 0.024
