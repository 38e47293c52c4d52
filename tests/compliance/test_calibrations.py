import math
import statistics
from datetime import date

import pytest
from django.urls import reverse
from scipy.stats import t as student

from compliance import concerns
from compliance.editor.reading import read
from compliance.models import Specification
from compliance.services import criteria, reports
from guardband import reference_cases
from guardband.errors import DocumentError
from lab import sources
from lab.models import Laboratory, Link
from lab.services import records
from tests.compliance.bench import Editor, text_of
from tests.compliance.calibrating import (
    TEN_VOLTS,
    certify,
    given,
    new_method,
    new_standard,
    point,
    voltmeter,
)


@pytest.fixture
def method(bench):
    return new_method(bench)


def lines_of(bench, *rows, **changes):
    return bench.submitted(**given(bench, *rows, **changes)).submission.content.lines


def missing(bench, *rows, **changes):
    reading = read(bench.draft(**given(bench, *rows, **changes)).sheet)
    return {problem.path: problem.message for problem in reading.obstacles()}


def standard_at_ten_volts(step=0.0001):
    """In mV: the mean's scatter, the display, the point's own certificate and the data sheet."""
    scatter = statistics.stdev(TEN_VOLTS) / math.sqrt(5)
    return 1000 * math.hypot(scatter, step / 12**0.5, 0.00015, (3e-4 + 2e-5) / 3**0.5)


def test_each_point_has_the_figures_of_the_reference_case(bench, method):
    case = reference_cases.load("budgets/points_voltmeter")
    rows = []
    for each in case["document"]["points"]:
        indication, reference = each["inputs"]
        readings = indication.get("readings") or [indication["value"]]
        rows.append(point(method, each["name"], reference["value"], readings))
    approved = [it["measurands"][0] for it in method.revision.result["points"]]
    for line, own in zip(lines_of(bench, *rows), approved, strict=True):
        assert line.measured.expanded_uncertainty == own["reported_uncertainty"]
        assert line.figures == [own["rounded"]["value"], own["rounded"]["uncertainty"]]
        assert line.point.is_plain_difference


def test_points_own_component_is_in_its_uncertainty(bench, method):
    measured = lines_of(bench, point(method))[0].measured
    assert measured.value == pytest.approx(1.12)
    standard = measured.expanded_uncertainty / measured.coverage_factor
    assert standard == pytest.approx(standard_at_ten_volts())


def test_point_must_be_named_where_the_studys_points_differ(bench, method):
    assert "which point" in missing(bench, point(method, ""))["items.0.rows.0.point"]
    with pytest.raises(DocumentError, match="no longer has this point"):
        missing(bench, point(method, "5 V"))


def test_reference_far_from_the_studys_point_is_flagged(bench, method):
    near, far = lines_of(bench, point(method), point(method, "1 V"))
    assert "other_point" not in [each.code for each in near.warnings]
    assert "other_point" in [each.code for each in far.warnings]


def test_items_own_resolution_replaces_the_studys(bench, method):
    measured = lines_of(bench, point(method, resolution="0.001"))[0].measured
    standard = measured.expanded_uncertainty / measured.coverage_factor
    assert standard == pytest.approx(standard_at_ten_volts(0.001))


def test_uncertainty_is_never_under_the_capability(bench, method):
    report = bench.issued(**given(bench, point(method, "1 V", 1, [1.0001, 1.0002, 1.0001])))
    line = report.submission.content.lines[0]
    assert line.measured.expanded_uncertainty == pytest.approx(0.213 + 0.02)
    assert line.figures == ["0.13", "0.24"]
    assert "U is raised to the laboratory's calibration" in text_of(report.certificate.pdf)


def test_certificate_has_both_states_the_conditions_and_the_standards(bench, method):
    limit = bench.new_limit("MPE", measurand="DC voltage", lower=-1, upper=1, unit="mV")
    judged = {"limit": limit.pk, "rule": bench.rule.pk}
    rows = (
        point(method, indication=[10.0001, 10.0002, 10.0], state="as_left", **judged),
        point(method, **judged),
    )
    more = {"adjustment": "Span set", "standards": [new_standard(bench).pk], "traceability": ""}
    text = text_of(bench.issued(**given(bench, *rows, **more)).certificate.pdf)
    assert text.index("As found: DC voltage") < text.index("As left: DC voltage")
    for words in (
        "Calibration certificate",
        "10 10.00112 1.12 0.51 2.01",
        "Conditional fail",
        "Adjustment or repair. Span set",
        "Conditions. (23 ± 1) °C",
        "Calibrator, K-1 NMI-77 2025-06-01 The national voltage standard",
        "The coverage probability is about 95 %",
        "The error is the indication less the reference value",
    ):
        assert words in text
    assert "ampling" not in text
    assert "Next calibration" not in text


def test_submitting_lists_what_a_calibration_still_lacks(bench, method):
    Laboratory.objects.update(country="")
    blank = {"conditions": "", "traceability": "", "recalibrate_by": "2026-12-17"}
    assert set(missing(bench, point(method, state="as_left"), **blank)) == {
        *("laboratory.country", "conditions", "traceability"),
        *("recalibration_agreed", "items.0.adjustment"),
    }


def test_standard_is_cited_by_the_certificates_in_force(bench, method):
    standard = new_standard(bench)
    for number, day in (("NMI-78", date(2025, 12, 18)), ("NMI-79", date(2026, 1, 5))):
        certify(bench, standard, certificate_number=number, calibrated_on=day)
    fields = given(bench, point(method), standards=[standard.pk], tested_to="2025-12-19")
    cited = bench.submitted(**fields).submission.content.standards
    assert [each.certificate for each in cited] == ["NMI-77", "NMI-78"]


def test_standard_with_no_certificate_in_force_is_refused(bench, method):
    expired = new_standard(bench, due_on=date(2025, 12, 1))
    with pytest.raises(DocumentError, match="No certificate of Calibrator K-1 is in force"):
        missing(bench, point(method), standards=[expired.pk])


def test_error_with_a_correction_is_not_called_a_plain_difference(bench):
    document = voltmeter() | {"model": ["E = V_ind - V_ref - d"]}
    document["inputs"] = [*document["inputs"], {"symbol": "d", "value": 0.2, "unit": "mV"}]
    line = lines_of(bench, point(new_method(bench, document)))[0]
    assert (line.figures[0], line.point.is_plain_difference) == ("0.92", False)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"reference_input": "V_ind", "indication_input": "V_ref"}, "wrong sign"),
        ({"reference_input": ""}, "needs both"),
        ({"reference_input": "V_ind"}, "cannot be the reference value too"),
        ({"cannot_be_negative": True}, "does not apply"),
    ],
)
def test_method_that_would_misprint_a_point_is_refused(bench, changes, cause):
    with pytest.raises(DocumentError, match=cause):
        new_method(bench, **changes)


def test_range_is_that_of_the_reference_values(bench):
    method = new_method(bench, range_lower=0, range_upper=5)
    inside, outside = lines_of(bench, point(method, "1 V", 1, [1.01, 1.02]), point(method))
    assert (method.unit, inside.is_outside_range, outside.is_outside_range) == ("V", False, True)


def test_methods_keep_to_their_own_type_of_report(bench, method):
    with pytest.raises(DocumentError, match="for calibration certificates"):
        bench.draft(point(method, ""))
    with pytest.raises(DocumentError, match="names no reference value"):
        missing(bench, bench.row())
    with pytest.raises(DocumentError, match="keeps the type"):
        reports.change(bench.analyst, bench.draft(), {"type": "calibration"}, None)


def test_editor_adds_the_studys_points_and_repeats_them_as_left(bench, method, pages):
    limit = bench.new_limit("MPE", measurand="10 V", lower=-1, upper=1, unit="mV")
    browser = pages(bench.analyst)
    url = browser.post(reverse("report-new"), {"type": "calibration"}).url
    editor = Editor(browser, reports.Report.objects.get(pk=url.split("/")[-2]))
    editor.type("client", bench.client.pk)
    editor.type(f"{editor.place}.method", method.pk)
    item = f"items.{editor.sheet.items[0].key}"
    editor.press("add_points", item)
    editor.press("add_as_left", item)
    rows = editor.sheet.items[0].rows
    assert [(it.state, it.point, *it.entries.values(), it.limit) for it in rows] == [
        (state, name, "", name.removesuffix(" V"), str(limit.pk) * (name == "10 V"))
        for state in ("as_found", "as_left")
        for name in ("1 V", "10 V", "-10 V", "19 V")
    ]


def test_pasted_points_keep_their_digits_and_find_the_studys_point(bench, method, pages):
    draft = bench.draft(**given(bench, {"method": method.pk, "state": "as_left"}))
    editor = Editor(pages(bench.analyst), draft)
    cells = "1,0000\t1,0001\t1,0002\t1,0000\n5\t5,0002\t5,0003\t\n"
    assert "Add the pasted points" in editor.type("batch", cells)
    editor.press("add_batch")
    assert [(it.point, it.state, *it.entries.values()) for it in editor.sheet.items[0].rows] == [
        ("1 V", "as_left", "1.0000", "1.0001\n1.0002\n1.0000"),
        ("", "as_left", "5", "5.0002\n5.0003"),
    ]
    was = ""
    for cells, cause in {
        "1\t\t1.1": "Row 1, column 2: A number is needed",
        "1": "Row 1, column 2: A number is needed",
        "1\t1,001": "Row 1, column 2: “1,001” could mean",
        "1\t<1": "Row 1, column 2: “<1” is a limit",
    }.items():
        editor.type("batch", cells, was)
        assert cause in editor.press("add_batch")["refusal"]
        was = cells
    assert len(editor.sheet.items[0].rows) == 2


def micrometer(shape, unit="mm", step=0.01):
    scale = 1 if unit == "mm" else 1000
    display = [{"name": "display", "resolution": step * scale}]
    block = [
        {"name": "tolerance", "distribution": "rectangular", "half_width": 0.001},
        {"name": "certificate", "standard_uncertainty": 0.0002},
    ]
    return {
        "kind": "budget",
        "model": ["E = V_ind - V_ref"],
        "measurands": [{"symbol": "E", "unit": "um"}],
        "inputs": [
            {"symbol": "V_ind", "unit": unit, "readings": [20 * scale] * 3, "components": display},
            {"symbol": "V_ref", "unit": "mm", "value": 20, "components": block},
        ],
        "coverage": {"probability": 0.95, "distribution": shape},
    }


@pytest.mark.parametrize("shape", ["rectangular", "trapezoidal"])
def test_shape_of_the_study_gives_way_to_students_t_when_scatter_dominates(bench, shape):
    method = new_method(bench, micrometer(shape))
    readings = ([20, 20, 20], [20, 20.02, 20.04])
    steady, scattered = lines_of(bench, *(point(method, "", 20, each) for each in readings))
    assert steady.measured.coverage_factor < 1.7
    # The scatter is 93 % of the variance, which leaves two whole degrees of freedom.
    assert scattered.measured.coverage_factor == pytest.approx(student.ppf(0.975, 2))
    assert "shape_given_up" in [each.code for each in scattered.warnings]


def test_resolution_is_asked_for_again_when_its_unit_changes(bench, pages):
    method = new_method(bench, micrometer("rectangular"))
    row = point(method, "", 20, [20.05] * 3, resolution="0.05")
    editor = Editor(pages(bench.analyst), bench.draft(**given(bench, row)))
    in_um = bench.approved_revision(micrometer("rectangular", "um"))
    records.save(bench.analyst, method, {"revision": in_um})
    editor.press("update_method", editor.place)
    page = editor.type(editor.entry, "20050\n20050\n20050")
    assert "the resolution again, since its unit has changed; it was 0.05" in page
    page = editor.type(f"{editor.place}.resolutions.{editor.row.step}", "50")
    assert "50 ± 24 um" in page
    assert "Nothing is missing" in page


def test_resolution_that_would_replace_nothing_is_refused(bench):
    document = voltmeter()
    document["inputs"][0].pop("components")
    with pytest.raises(DocumentError, match=r"rows\.0\.resolution: .* no single resolution"):
        missing(bench, point(new_method(bench, document), resolution="0.01"))


def test_choices_come_back_with_their_method(bench, method, pages):
    limit = bench.new_limit("Tight", measurand="DC voltage", lower=-1, upper=1, unit="mV")
    bench.new_limit("Own", bench.client, measurand="DC voltage", lower=-9, upper=9, unit="mV")
    row = point(method, resolution="0.001", limit=limit.pk, rule=bench.rule.pk)
    editor = Editor(pages(bench.analyst), bench.draft(**given(bench, row)))
    editor.type(f"{editor.place}.method", "outside", method.pk)
    editor.type(f"{editor.place}.method", method.pk, "outside")
    back = editor.row
    assert (back.limit, back.point, back.resolution) == (str(limit.pk), "10 V", "0.001")


def test_pasted_points_take_their_limits_from_the_last_points_specification(bench, method, pages):
    lines = [{"measurand": name, "upper": 1, "unit": "mV"} for name in ("1 V", "10 V")]
    chosen, _other = (
        criteria.save_specification(bench.analyst, Specification(), {"name": it, "limits": lines})
        for it in "AB"
    )
    at_one, at_ten = chosen.limits.all()
    row = point(method, limit=at_ten.pk, rule=bench.rule.pk)
    editor = Editor(pages(bench.analyst), bench.draft(**given(bench, row)))
    editor.type("batch", "1\t1.01\t1.02\n19\t19.1")
    editor.press("add_batch")
    assert [it.limit for it in editor.sheet.items[0].rows] == [str(at_ten.pk), str(at_one.pk), ""]


def test_certificate_cites_the_standards_certificate_that_its_figures_are_from(bench):
    standard = new_standard(bench)
    later = certify(bench, standard, certificate_number="NMI-78", calibrated_on=date(2025, 12, 19))
    method, offer = new_method(bench), sources.current(f"equipment:{standard.pk}:calibration")
    linked = {"symbol": "V_ref", "figures": offer.model_dump(), "equipment": standard}
    Link.objects.create(study=method.revision.study, revision=method.revision, **linked)
    problems = missing(bench, point(method), traceability="")
    assert "NMI-78 was not in force for this work" in problems["traceability"]
    report = bench.submitted(**given(bench, point(method)))
    assert [it.certificate for it in report.submission.content.standards] == [
        later.certificate_number
    ]
    assert [it.code for it in concerns.of_report(report)] == ["certificate_after_testing"]
    assert not concerns.of_report(
        bench.draft(**given(bench, point(method), tested_from="2025-12-19"))
    )


@pytest.mark.parametrize(
    ("reference", "error", "codes"),
    [("20.004", "0.30", []), ("20", "0.3", []), ("20.00", "3.0", ["error_not_difference"])],
)
def test_providers_error_is_held_against_its_other_figures(bench, method, reference, error, codes):
    stated = {"provider": "P", "measurand": "T", "method": "M", "uncertainty": "0.1"}
    stated |= {"coverage_factor": "2", "reference": reference, "indication": "20.3"}
    [line] = lines_of(bench, {"outside": stated | {"value": error}})
    assert [each.code for each in line.warnings] == codes
    with pytest.raises(DocumentError, match="which is a correction"):
        lines_of(bench, {"outside": stated | {"value": "-0.30"}})


def test_coverage_that_is_printed_too_low_is_flagged(bench):
    method = new_method(bench, voltmeter() | {"coverage": {"factor": 2}})
    [line] = lines_of(bench, point(method, indication=[10.0, 10.01]))
    assert "unusual_coverage" in [each.code for each in line.warnings]
