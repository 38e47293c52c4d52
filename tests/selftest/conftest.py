import json
import shutil

import pytest

from guardband import reference_cases
from guardband.selftest import inventory, versions

FEW = [
    "analytical/a1_cadmium_standard",
    "analytical/control_chart_stable",
    "budgets/refused_cycle",
    "conformity/jcgm106_zener_diode",
]


class Cases:
    """A release of four cases: one published, one constructed, one refused, one second-hand."""

    def __init__(self, folder):
        self.folder = folder

    def file(self, name):
        return self.folder / f"{name}.json"

    def release(self):
        inventory.LIST.write_text(inventory.listing())

    def make_wrong(self):
        """Releases example A1 with 1003.7 mg/L as its reference value, where 1002.7 is right."""
        case = json.loads(self.file(FEW[0]).read_text())
        (value,) = (it for it in case["expect"] if it["path"] == "measurands.c_Cd.value")
        value["value"] = 1003.7
        self.file(FEW[0]).write_text(json.dumps(case))
        self.release()


@pytest.fixture
def cases(tmp_path, monkeypatch):
    few = Cases(tmp_path / "cases")
    for name in FEW:
        few.file(name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(reference_cases.FOLDER / f"{name}.json", few.file(name))
    monkeypatch.setattr(inventory, "FOLDER", few.folder)
    monkeypatch.setattr(inventory, "LIST", tmp_path / "cases.sha256")
    few.release()
    versions.at_start.cache_clear()
    yield few
    versions.at_start.cache_clear()


@pytest.fixture
def blank_pdf(monkeypatch):
    monkeypatch.setattr("lab.selftest_report.Trial.pdf", lambda self, laboratory: b"%PDF")
