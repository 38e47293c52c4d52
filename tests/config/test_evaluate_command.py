import json
import os

from tests import live, making, reference


def evaluate(tmp_path, *arguments, text=None):
    environment = os.environ | {"GUARDBAND_DATA": str(tmp_path / "data"), "LC_ALL": "C"}
    return live.command(environment, "evaluate", *arguments, input=text)


def test_prints_a_result_and_needs_no_database(tmp_path):
    file = tmp_path / "budget.json"
    file.write_text(json.dumps(reference.document(making.CADMIUM)))
    done = evaluate(tmp_path, str(file))
    statement = json.loads(done.stdout)["measurands"][0]["statement"]
    assert (done.returncode, statement) == (0, "c_Cd = (1002.7 ± 1.7) mg/L, k = 2.00")
    assert not (tmp_path / "data").exists()


def test_a_refusal_exits_with_2_and_names_the_field(tmp_path):
    done = evaluate(tmp_path, "-", text='{"kind": "risky"}')
    assert (done.returncode, json.loads(done.stdout)["errors"][0]["path"]) == (2, "kind")


def test_a_missing_file_is_a_refusal(tmp_path):
    done = evaluate(tmp_path, str(tmp_path / "absent.json"))
    assert done.returncode == 2
    assert "absent.json" in json.loads(done.stdout)["errors"][0]["message"]


def test_lines_are_answered_one_for_one(tmp_path):
    good = json.dumps(reference.document(making.CADMIUM))
    done = evaluate(tmp_path, "--lines", text=f"{good}\nnot json\n\n{good}")
    refused = ["errors" in json.loads(line) for line in done.stdout.splitlines()]
    assert refused == [False, True, True, False]
