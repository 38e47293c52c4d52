import json
import os
import sys
from io import BytesIO, TextIOWrapper

from config.cli import main
from tests import live
from tests.guardband.tables.reading import WIDE

UNCLEAR = b"S1A1\tS2A1\n3,898\t4,139\n"


def run(monkeypatch, capsys, data, *options):
    monkeypatch.setattr(sys, "stdin", TextIOWrapper(BytesIO(data)))
    return main(["import", "duplicates", "-", *options]), *capsys.readouterr()


def test_prints_only_the_document_and_needs_no_django(tmp_path):
    file = tmp_path / "lettuce.csv"
    file.write_text(f"Gewächshaus\n{WIDE}", encoding="utf-8")
    environment = os.environ | {"LC_ALL": "C", "PYTHONPROFILEIMPORTTIME": "1"}
    done = live.command(environment, "import", "duplicates", str(file))
    assert (done.returncode, len(json.loads(done.stdout)["targets"])) == (0, 3)
    assert "Note: Row 1" in done.stderr
    assert "django" not in done.stderr


def test_a_question_exits_with_2_and_names_the_cell_and_the_option(monkeypatch, capsys):
    status, out, error = run(monkeypatch, capsys, UNCLEAR)
    assert (status, out) == (2, "")
    assert "Cell A2" in error
    assert "--decimal comma" in error


def test_options_answer_questions(monkeypatch, capsys):
    options = ["--decimal", "comma", "--columns", "A=S2A1", "--columns", "B=S1A1"]
    out = run(monkeypatch, capsys, UNCLEAR, *options)[1]
    assert json.loads(out)["targets"][0]["samples"] == [[4.139], [3.898]]


def test_a_missing_file_is_a_refusal(tmp_path, capsys):
    assert main(["import", "variogram", str(tmp_path / "absent.csv")]) == 2
    assert "absent.csv" in capsys.readouterr().err
