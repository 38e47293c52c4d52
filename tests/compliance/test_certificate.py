import pytest

from compliance.services import issuing
from lab.models import Laboratory
from tests.compliance.bench import budget, text_of


def test_certificate_has_the_result_the_rule_and_the_risk(bench):
    report = bench.issued(bench.row(10), remarks="<b>Cloudy</b>")
    text = text_of(report.certificate.pdf)
    for words in (
        f"No. {report.number}",
        "10.0 ± 1.0",
        "50 %",
        "Conditional pass",
        "about 95 %",
        "does not include sampling",
        "as received",
        "DW-1",
        "agreed with the client on 2025-11-02",
        "guard band equal to the expanded uncertainty",
        "at most 2.3 %",
        "<b>Cloudy</b>",
        "page 1 of 1",
        "End of report",
    ):
        assert words in text
    assert "PREVIEW" not in text
    assert "EXAMPLE" not in text


@pytest.mark.once
def test_statements_name_the_results_that_they_apply_to(bench):
    document = budget() | {"coverage": {"factor": 3}}
    wide = bench.new_method("Wide", document, already_includes_sampling=True)
    rows = [bench.row(), bench.row(), bench.row(method=wide.pk), bench.row(limit=None, rule=None)]
    text = text_of(bench.issued(*rows).certificate.pdf)
    for words in (
        "= 3; 99.7 %",
        "Results 1–2, 4: U does not include sampling",
        "Result 3: U includes sampling",
        "Decision rule (results 1–3)",
        "at most 0.14 %",
        "Result 4: No statement of conformity",
    ):
        assert words in text


@pytest.mark.once
def test_every_page_of_a_preview_or_an_example_says_so(bench):
    Laboratory.objects.update(is_example=True)
    text = text_of(issuing.preview_pdf(bench.analyst, bench.draft(*[bench.row()] * 14)))
    assert "page 2 of 2" in text
    assert text.count("PREVIEW") == text.count("EXAMPLE") == 2
