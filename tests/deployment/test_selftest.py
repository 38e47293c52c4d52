import csv
import io
import re
import subprocess
from pathlib import Path

import numpy
import pytest
from pypdf import PdfReader

from guardband import reference_cases
from guardband.selftest import versions
from tests.deployment.steps import build_context
from tests.selftest.reading import page_texts


@pytest.mark.once
def test_a_fresh_wheel_passes_every_case_before_any_set_up(tmp_path, install):
    installed = install(build_context(tmp_path / "source"))
    environment = installed.environment | {"GUARDBAND_DATA": tmp_path / "new"}
    done = subprocess.run(
        ["guardband", "selftest"], env=environment, cwd=tmp_path, capture_output=True, text=True
    )
    count = len(reference_cases.names())
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith(f"PASSED: {count} of {count} reference cases hold")
    assert "not set up yet" in done.stdout
    path = Path(done.stdout.rpartition("Wrote ")[2].strip())
    assert path.parent == tmp_path / "new" / "selftests"
    assert re.fullmatch(r"guardband-selftest-\d{4}-\d\d-\d\d-\d{6}\.pdf", path.name)

    first, *rest = page_texts(path.read_bytes())
    for words in (f"Passed: all {count}", f"NumPy {numpy.__version__}", "does not show"):
        assert words in first
    assert versions.installed().program in first
    assert "c_Cd, standard uncertainty 0.9 0.835 0.835 0.000008 Source's rounding" in " ".join(rest)
    assert len(rest) < 20
    (attached,) = PdfReader(path).attachments["checks.csv"]
    rows = list(csv.DictReader(io.StringIO(attached.decode("utf-8-sig"))))
    assert {row["Case"] for row in rows} == set(reference_cases.names())
    assert {row["Holds"] for row in rows} == {"yes"}
