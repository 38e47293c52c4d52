import json
import os
import signal
import urllib.request
from pathlib import Path

import pytest

from tests import live


def processes_with(folder):
    """The processes of one installation, known by its data folder."""
    found = []
    for environment in Path("/proc").glob("[0-9]*/environ"):
        try:
            if os.fsencode(folder) in environment.read_bytes():
                found.append(environment.parent.name)
        except OSError:
            continue
    return found


@pytest.mark.skipif(not Path("/proc").is_dir(), reason="Listing processes needs /proc.")
@pytest.mark.parametrize(("stop", "blank"), [(signal.SIGINT, True), (signal.SIGKILL, False)])
def test_a_server_answers_and_leaves_no_process_behind(tmp_path, stop, blank):
    with (
        live.installation(tmp_path, blank=blank) as environment,
        live.serving(environment) as server,
    ):
        with urllib.request.urlopen(f"{server.url}/health/") as response:
            assert json.load(response)["status"] == "ok"
        assert live.wait_for(lambda: len(processes_with(tmp_path)) >= 4)
        server.process.send_signal(stop)
        assert live.wait_for(lambda: not processes_with(tmp_path))
    assert (tmp_path / "secret-key").stat().st_mode & 0o077 == 0
