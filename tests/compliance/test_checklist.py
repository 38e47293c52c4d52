"""What ISO/IEC 17025, 7.8 asks of a test report besides its results."""

import io
import re

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image
from pypdf import PdfReader
from scipy.stats import norm

from compliance.editor.reading import read
from compliance.models import Report
from compliance.sealing.issue import preview_pdf
from guardband.errors import DocumentError
from lab.models import Client, Laboratory, Person
from lab.refusals import WrongStateError
from lab.services import records
from tests.compliance.bench import SAMPLED_BY_US, text_of

STATED = {
    "provider": "Other Laboratory",
    "report": "R 12.5",
    "measurand": "Lead",
    "method": "AAS",
    "value": "9.40",
    "unit": "µg/L",
    "uncertainty": "1.234",
    "coverage_factor": "2.3",
}


def printed(bench, *rows, **changes):
    return text_of(preview_pdf(bench.submitted(*rows, **changes).submission.content))


def outside(bench, **changes):
    return {"outside": STATED | changes, "limit": bench.limit.pk, "rule": bench.rule.pk}


def png():
    written = io.BytesIO()
    Image.new("RGBA", (300, 100), "teal").save(written, "PNG")
    return SimpleUploadedFile("picture.png", written.getvalue())


def test_report_prints_what_was_given_and_keeps_the_opinions_basis_on_record(bench):
    texts = {"conditions": "At 20 °C", "deviations": "Not filtered", "client_data": "The volume"}
    texts |= {"opinion": "Fit to drink", "opinion_basis": "Table 4", "client_reference": "PO 7"}
    row = bench.row(uses_client_data=True)
    text = printed(bench, row, **SAMPLED_BY_US, sampling_conditions="Dry", **texts)
    for words in (
        *("Client's reference PO 7", "Sampled 2025-12-16", "Place of sampling Bay 4"),
        *("Plan and method. Ten heads", "Conditions. Dry", "Test conditions. At 20 °C"),
        "Deviations from the method. Not filtered",
        "Data supplied by the client. The volume The laboratory has not verified these data",
        "uses the client's data",
        "Opinions and interpretations Fit to drink",
    ):
        assert words in text
    assert "Table 4" not in text


def test_submitting_lists_all_that_is_missing(bench):
    Laboratory.objects.update(address="")
    Client.objects.update(address="")
    draft = bench.draft(bench.row(uses_client_data=True), sampled_by="laboratory", opinion="Good")
    assert {problem.path for problem in read(draft.sheet).obstacles()} == {
        *("laboratory.address", "client", "client_data", "opinion_basis"),
        *("sampled_on", "sampling_place", "sampling_plan"),
    }


def test_details_left_out_for_a_reason_are_shown_to_the_approver(bench, pages):
    report = bench.submitted(sampled_by="laboratory", omission_reason="On the field sheet")
    page = pages(bench.manager).get(report.get_absolute_url()).text
    assert "Date of sampling; Place of sampling; Sampling plan and method." in page
    assert "On the field sheet" in page
    assert "field sheet" not in text_of(preview_pdf(report.submission.content))


def test_sampling_comes_before_receipt_and_needs_the_laboratory_as_sampler(bench):
    with pytest.raises(DocumentError, match="before the items were sampled"):
        bench.draft(**SAMPLED_BY_US, received_on="2025-12-15")
    with pytest.raises(DocumentError, match="for sampling by the laboratory"):
        bench.draft(sampling_place="Bay 4")


def test_opinion_is_released_only_by_someone_authorised(bench, pages):
    report = bench.submitted(opinion="Fit to drink", opinion_basis="Table 4")
    assert "not authorised to release" in pages(bench.manager).get(report.get_absolute_url()).text
    with pytest.raises(PermissionDenied, match="not authorised"):
        bench.approve(report)
    Person.objects.filter(pk=bench.manager.pk).update(gives_opinions=True)
    assert bench.approve(report, Person.objects.get(pk=bench.manager.pk)).number


def test_outside_result_keeps_its_digits_and_is_judged_with_its_own_uncertainty(bench):
    report = bench.submitted(bench.row(), outside(bench))
    judged = report.submission.content.lines[1].judged
    assert judged.probability_of_conformity == pytest.approx(norm.cdf(0.6 / (1.234 / 2.3)))
    text = text_of(preview_pdf(report.submission.content))
    assert "9.40 ± 1.234 k = 2.3; 98 % outside provider" in text
    assert "Result 2: Measured by an outside provider, Other Laboratory (R 12.5)." in text
    assert "At the laboratory, and at the outside provider" in text


def test_outside_result_in_per_cent_or_as_a_bound(bench):
    bound = {"outside": STATED | {"value": "<0,50", "uncertainty": "", "coverage_factor": ""}}
    text = printed(bench, outside(bench, uncertainty="12", uncertainty_in="percent"), bound)
    assert "9.40 ± 1.1" in text
    assert "The provider states U as 12 % of the result" in text
    assert "< 0.50" in text
    assert "Place of testing At the outside provider" in text


@pytest.mark.parametrize(
    ("changes", "refusal"),
    [
        ({"value": "1,234"}, "outside.value: “1,234” could mean"),
        ({"value": "1e400"}, "outside.value"),
        ({"value": "<0"}, "outside.value: The number after"),
        ({"uncertainty": "0"}, "outside.uncertainty: This must be above zero"),
        ({"coverage_factor": "95"}, "outside.coverage_factor: A coverage factor is from 1"),
        ({"unit": "°C", "uncertainty_in": "percent"}, "outside.uncertainty_in: A share"),
        ({"unit": "mg/kg"}, "rows.0.limit: A value in µg/L cannot be converted"),
        ({"coverage_factor": ""}, "outside.coverage_factor: Still needed"),
    ],
)
def test_faulty_outside_result_is_refused_at_its_field(bench, changes, refusal):
    with pytest.raises(DocumentError, match=refusal):
        bench.submitted(outside(bench, **changes))


def test_decimal_comma_reaches_every_figure_and_none_of_peoples_words(bench):
    Laboratory.objects.update(decimal_mark=",")
    limit = bench.new_limit("DW 1.5", lower=0.5, upper=10.5, unit="µg/L")
    stored = {"type": "conditional", "guard_band": {"standard_multiple": 1.5}, "notes": "See 4.2"}
    judged = {"limit": limit.pk, "rule": bench.new_rule("Rule 2.1", stored).pk}
    text = printed(bench, bench.row(**judged), outside(bench) | judged, remarks="Clause 7.8")
    for words in ("9,40 ± 0,96", "≥ 0,5; ≤ 10,5", "of 1,5 times", "k = 2,3; 98 %"):
        assert words in text
    version = bench.submitted().submission.content.software_version
    left = re.findall(r"\d+\.\d+", text.replace(version, ""))
    assert sorted(left) == ["1.5", "12.5", "2.1", "4.2", "7.8"]


def test_logo_and_photograph_stay_as_they_were_when_it_was_submitted(bench, pages, administrator):
    settings = {"name": "Test Laboratory", "address": "1 Example Road", "decimal_mark": "."}
    settings |= dict.fromkeys(("report_numbers", "certificate_numbers"), "{year}-####")
    settings["two_step"] = Laboratory.TwoStep.OPTIONAL
    pages(administrator).post(reverse("laboratory"), settings | {"new_logo": png()})
    draft, analyst = bench.draft(**SAMPLED_BY_US), pages(bench.analyst)
    url, text = (
        reverse("report-picture-new", args=[draft.pk]),
        SimpleUploadedFile("a.png", b"<svg>"),
    )
    assert "not a PNG or JPEG" in analyst.post(url, {"picture": text}, follow=True).text
    analyst.post(url, {"picture": png()})
    assert analyst.get(reverse("report-picture", args=[draft.pk]))["Content-Type"] == "image/png"
    report = bench.issue(Report.objects.get(pk=draft.pk))
    pages(administrator).post(reverse("laboratory"), settings | {"remove_logo": "on"})
    assert Laboratory.get().logo is None
    page = pages(bench.analyst).get(report.get_absolute_url()).text
    assert page.count('src="data:image/png') == 2
    assert PdfReader(io.BytesIO(report.certificate.pdf)).pages[0].images


def test_numbers_follow_the_pattern_and_each_series_counts_alone(bench, administrator):
    def next_number(pattern):
        records.save(administrator, Laboratory.get(), {"report_numbers": pattern})
        return bench.approve(bench.submitted()).number

    patterns = ("TR/##", "TR/####", "A#", "TR/#", "A1#")
    assert [next_number(each) for each in patterns] == ["TR/01", "TR/0002", "A1", "TR/3", "A11"]
    with pytest.raises(WrongStateError, match="would be A11, which another report has"):
        next_number("A#1")
    for pattern in ("{year}", "#-#", "a b#", "{month}#"):
        with pytest.raises(DocumentError, match="report_numbers"):
            next_number(pattern)


def test_report_with_every_part_goes_through_the_api_and_back(bench, api):
    rows = (outside(bench), bench.row({"less_than": 0.5}, uses_client_data=True))
    given = bench.given(*rows, **SAMPLED_BY_US, client_data="The volume")
    client, url = api(bench.analyst), reverse("api:report-list")
    made = client.post(url, given).json()
    assert (made["problems"], made["type"]) == ([], "test")
    results = [row["result"] for row in made["items"][0]["rows"]]
    assert [(it["text"], it["value"]) for it in results] == [("9.40 ± 1.234", 9.4), ("< 0.5", None)]
    again = client.patch(f"{url}{made['id']}/", made).json()
    assert again["items"] == made["items"]
