"""The Kragten workbook, held against the engine after LibreOffice has worked it out."""

from copy import deepcopy
from functools import cache

import pytest

from budgets.exports.kragten import kragten_workbook
from guardband.errors import DocumentError
from tests import making, reference
from tests.budgets.exports.calc import recalculated, typed_over
from tests.budgets.exports.cases import ABC, CHANGES, ODD, budget, given
from tests.lab.exports.reading import members_of, sheets_in, subject_of

BUDGETS = {name: reference.document(name) for name in reference.names("budget", False)} | ODD


@cache
def workbook(name):
    return kragten_workbook(subject_of(BUDGETS[name]))


def live_rows(sheets):
    """Each measurand's figures and the two remarks under them."""
    rows = sheets["Summary"]
    labels = [row[0] for row in rows]
    block = rows[labels.index("Measurand") + 1 : labels.index("Result in Guardband") - 1]
    return list(zip(block[::2], block[1::2], strict=True))


def check_figures(sheets, document, standing):
    result = subject_of(document).result
    wanted = [it for point in result["points"] or [result] for it in point["measurands"]]
    for (row, remarks), ours in zip(live_rows(sheets), wanted, strict=True):
        _name, value, _unit, kragten, first_order, _departure, dof, factor, expanded = row
        noise = 1e-14 * abs(ours["value"]) + 1e-7 * ours["standard_uncertainty"]
        assert value == pytest.approx(ours["value"], rel=0, abs=noise)
        assert first_order == pytest.approx(ours["standard_uncertainty"], rel=1e-9, abs=0)
        assert expanded == pytest.approx(ours["reported_uncertainty"], rel=1e-8, abs=0)
        assert factor == pytest.approx(ours["coverage_factor"], rel=1e-8)
        assert dof == (pytest.approx(ours["effective_dof"]) if ours["effective_dof"] else "∞")
        by_kragten = ours["kragten"] and ours["kragten"]["standard_uncertainty"]
        assert kragten == (
            "none" if by_kragten is None else pytest.approx(by_kragten, rel=1e-7, abs=noise)
        )
        assert standing in (None, remarks[1])


@pytest.mark.once
def test_libreoffice_gets_our_figures_and_follows_a_change(tmp_path, subtests):
    changed = {
        name: typed_over(kragten_workbook(subject_of(document)), *cell)
        for name, (document, cell, _path) in CHANGES.items()
    }
    found = recalculated({name: workbook(name) for name in BUDGETS} | changed, tmp_path)
    for name, document in BUDGETS.items():
        with subtests.test(name):
            check_figures(found[name], document, "This is Guardband's result.")
            check_stored_values(sheets_in(workbook(name)), found[name])
    for name, (document, cell, path) in CHANGES.items():
        with subtests.test(name):
            check_figures(found[name], with_number(document, path, cell[-1]), None)
            assert "Changed" in str(live_rows(found[name]))


def with_number(document, path, number):
    changed, (owner, _dot, key) = deepcopy(document), path.rpartition(".")
    reference.at(changed, owner)[int(key) if key.isdecimal() else key] = number
    return changed


def check_stored_values(stored, calculated):
    """Every cell, but for differences that are lost in rounding, which a size tells apart."""
    for name, rows in stored.items():
        for row, other in zip(rows, calculated[name], strict=False):
            size = max((abs(it) for it in row if isinstance(it, float)), default=0)
            assert row[: len(other)] == pytest.approx(other[: len(row)], abs=1e-5 * size + 1e-12)


@pytest.mark.parametrize("name", BUDGETS)
def test_a_viewer_that_does_not_calculate_shows_our_figures(name):
    check_figures(sheets_in(workbook(name)), BUDGETS[name], "This is Guardband's result.")


@pytest.mark.parametrize(
    ("model", "remark"),
    [
        ("y = 2 * a", "agree within 5 %"),
        ("y = a^9", "departs from first order by over 5 %"),
        ("y = sqrt(0.305 - a)", "cannot be calculated when an input is raised"),
    ],
)
def test_it_says_where_kragten_departs_from_first_order(model, remark):
    [(_row, remarks)] = live_rows(sheets_in(kragten_workbook(subject_of(budget([model], ABC)))))
    assert remark in remarks[4]


def test_the_departure_is_that_of_a_forward_difference():
    square = budget(["y = a^2"], [given("a", 10.0, 1.0)])
    [(row, _remarks)] = live_rows(sheets_in(kragten_workbook(subject_of(square))))
    assert row[3:6] == pytest.approx([11**2 - 10**2, 2 * 10, 0.05])


def test_a_users_text_is_never_a_formula():
    document = reference.document(making.CADMIUM) | {"title": "=EVIL()", "description": "@EVIL()"}
    document["inputs"][0] |= {"description": "+EVIL()"}
    document["points"] = [{"name": "-EVIL()"}]
    content = kragten_workbook(subject_of(document))
    shown = {cell for rows in sheets_in(content).values() for row in rows for cell in row}
    assert {"=EVIL()", "@EVIL()", "+EVIL()", "-EVIL(), c_Cd"} <= shown
    for name, data in members_of(content).items():
        if name.startswith("xl/worksheets/"):
            assert b"EVIL" not in data.partition(b"<headerFooter>")[0].replace(b"'-EVIL()'!", b"")


MANY = [given(f"x{at}", 1.0 + at) for at in range(400)]
NAMES = [entry["symbol"] for entry in MANY]


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        (budget([f"y = {'+'.join(NAMES)}"], MANY), "limit of 300,000 cells"),
        (budget([f"y = max({'1,' * 255}a)"], ABC), "MAX with 256 arguments"),
        (budget([f"y = a{'*a' * 900}"], [given("a", 1.0, 1e-9)]), "“a” would be longer than"),
        (budget(["y = a"], ABC, points=[{"name": it} for it in NAMES]), "at most 250 points"),
    ],
    ids=["cells", "arguments", "formula", "points"],
)
def test_what_cannot_be_written_is_refused_by_name(document, cause):
    with pytest.raises(DocumentError, match=cause):
        kragten_workbook(subject_of(document))


def test_a_workbook_that_would_not_give_the_stored_result_is_refused():
    subject = subject_of(reference.document(making.CADMIUM))
    subject.result["measurands"][0]["standard_uncertainty"] *= 1.001
    with pytest.raises(DocumentError, match="cannot give this budget's figures for c_Cd"):
        kragten_workbook(subject)


def test_only_a_budget_offers_it(analyst, pages):
    for case, is_offered in ((making.CADMIUM, True), ("analytical/a5_calibration", False)):
        study = making.study(analyst, case)
        address = f"/studies/{study.pk}/download/kragten/"
        assert (address in pages(analyst).get(study.get_absolute_url()).text) == is_offered
        assert pages(analyst).get(address).status_code == (200 if is_offered else 302)
