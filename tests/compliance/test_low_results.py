import pytest

from compliance.review import changed_since
from compliance.sealing.issue import preview_pdf
from guardband.errors import DocumentError
from lab.services import records
from tests.compliance import sampling
from tests.compliance.bench import text_of
from tests.compliance.sampling import codes
from tests.compliance.top_down import line, method_from, stated


def set_up(bench, **changes):
    return records.save(bench.analyst, bench.method, changes)


def test_result_under_the_limit_is_kept_on_record_and_not_printed(bench, pages):
    set_up(bench, quantification_limit=1, range_lower=1)
    report = bench.submitted(bench.row(0.437))
    printed = text_of(preview_pdf(report.submission.content))
    assert "< 1 µg/L" in printed
    assert "Pass" in printed
    for hidden in ("0.437", "0.44", "±", "outside range"):
        assert hidden not in printed
    page = pages(bench.manager).get(report.get_absolute_url()).text
    assert "not printed: 0.44 ± 0.60 µg/L" in page
    assert 'class="position"' not in page


def test_limit_is_converted_and_a_result_on_it_is_quantified(bench):
    set_up(bench, quantification_limit=0.001, unit="mg/L")
    assert [bench.line(x).text for x in (0.999, 1)] == ["< 1", "1.00 ± 0.61"]


def test_negative_value_is_judged_as_observed(bench):
    set_up(bench, quantification_limit=1)
    strict = bench.new_limit("Strict", upper=0.5, unit="µg/L")
    # With U = 0.6, only values up to -0.1 pass outright: 0 or half the limit would not.
    found = bench.line(-0.2, limit=strict.pk)
    assert (found.text, found.judged.decision) == ("< 1", "pass")
    assert "limit_below_quantification" in codes(found)


@pytest.mark.parametrize("value", [0, -0.2])
@pytest.mark.parametrize("study", [stated(0.05), sampling.lettuce(unit="µg/L")])
def test_relative_uncertainty_takes_any_value_under_the_limit(bench, study, value):
    found = line(bench, method_from(bench, study, quantification_limit=1), value, judged=True)
    assert (found.text, found.judged.decision) == ("< 1", "pass")


def test_changing_the_limit_leaves_a_submitted_report_alone(bench):
    content = bench.submitted(bench.row(0.4)).submission.content
    set_up(bench, quantification_limit=1)
    assert changed_since(content) == ["the method “Lead by ICP-MS”"]


@pytest.mark.parametrize("limit", [0, 100])
def test_limit_outside_the_range_is_refused(bench, limit):
    with pytest.raises(DocumentError) as refusal:
        set_up(bench, quantification_limit=limit)
    assert refusal.value.problems[0].path == "quantification_limit"


def test_interval_is_cut_off_only_if_the_quantity_cannot_be_negative(bench):
    method = method_from(bench, stated(0.3, "absolute"))
    assert line(bench, method, 0.2).text == "0.20 ± 0.60"
    records.save(bench.analyst, method, {"cannot_be_negative": True})
    assert line(bench, method, 0.2).text == "0.20 (0 to 0.80)"
    assert line(bench, method, 0.6).text == "0.60 ± 0.60"


def test_negative_value_is_reported_as_zero_with_an_interval_of_some_width(bench):
    method = method_from(bench, stated(0.3, "absolute"), cannot_be_negative=True)
    # At -3u, P = 0.0013499, and 4.55 % of that lies beyond z = 3.8404: 0.8404 u above zero.
    found = line(bench, method, -0.9, judged=True)
    assert found.near_zero.interval == pytest.approx((0, 0.3 * 0.8404), abs=1e-4)
    assert found.text == "0 (0 to 0.26)"
    assert found.judged.calculation.result["value"] == -0.9
    assert codes(found) == ["far_below_zero"]
