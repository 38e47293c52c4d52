"""The example on the architecture page, built from the page's own text."""

import copy
import re
import sys
from pathlib import Path
from types import ModuleType

import pytest

import guardband
from guardband.kinds import ENGINES
from lab.models import Study
from lab.services import revisions, studies
from lab.study_kinds import KINDS
from tests import making

PAGE = Path(__file__).parents[2] / "docs" / "architecture.md"
FILES = re.findall(r"```\w+\n(?:#|<!--) (\S+).*?\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL)
FIGURES = {"difference": 0.6, "ours": 0.3, "theirs": 0.4}


@pytest.fixture(autouse=True)
def added(monkeypatch, settings, tmp_path):
    for path, text in FILES:
        if path.endswith(".py"):
            module = ModuleType(path.removesuffix(".py").replace("/", "."))
            monkeypatch.setitem(sys.modules, module.__name__, module)
            exec(text, vars(module))
        else:
            (tmp_path / path).parent.mkdir(parents=True)
            (tmp_path / path).write_text(text, "utf-8")
    templates = copy.deepcopy(settings.TEMPLATES)
    templates[0]["DIRS"].append(tmp_path / "templates")
    settings.TEMPLATES = templates
    monkeypatch.setitem(ENGINES, "en_score", "budgets.engine.en_score")
    monkeypatch.setitem(KINDS, "en_score", sys.modules["budgets.display.en_score"].KIND)


def test_the_engine_alone_makes_it_evaluate():
    assert guardband.evaluate({"kind": "en_score", **FIGURES})["score"] == pytest.approx(1.2)


@pytest.mark.once
def test_it_is_typed_approved_and_printed(analyst, qa_manager, pages, editing):
    assert b"I took part in a comparison" in pages(analyst).get("/studies/new/").content
    study = studies.create(analyst, {"kind": "en_score"})
    typed = editing(analyst, study).type({key: str(it) for key, it in FIGURES.items()})
    assert "1.20" in typed.html
    revision = making.approved(qa_manager, revisions.submit(analyst, Study.objects.get(), None))
    assert b"do not agree" in pages(analyst).get(revision.get_absolute_url()).content
    assert pages(analyst).get(f"/revisions/{revision.pk}/pdf/").content.startswith(b"%PDF")
