"""Guardband as pip installs it, run far from the checkout."""

import json
import os
import re
import shutil

import pytest

from tests.deployment.steps import (
    ROOT,
    ask,
    build_context,
    free_port,
    is_listening,
    output,
    running,
    wait_for,
)
from tests.faults.servers import require

pytestmark = pytest.mark.once

PACKAGES = ["budgets", "compliance", "config", "gas", "guardband", "lab", "sampling"]
PROBE = f"""
import importlib.util, json, sys
from config.invocation import COMMAND
origins = [importlib.util.find_spec(name).origin for name in {PACKAGES}]
print(json.dumps([COMMAND, origins, sys.path]))
"""


def git_url(folder):
    require(shutil.which("git"), "git")
    shutil.copy(ROOT / ".gitignore", folder)
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=0"]
    for words in (["init"], ["add", "."], [*author, "commit", "-m", "All"]):
        output("git", *words, cwd=folder, env=without_git_variables())
    return f"git+{folder.as_uri()}"


def without_git_variables():
    """Under a git hook they name the checkout's own repository."""
    return {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}


def files_in(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_installed_guardband_runs_from_an_empty_folder(way, tmp_path, install, wheel_of):
    source = build_context(tmp_path / "source")
    wanted = {name: files_in(source / name) for name in (*PACKAGES, "static", "templates")}
    installed = install(wheel_of(source) if way == "wheel" else git_url(source))
    shutil.rmtree(source)
    for name, files in wanted.items():
        home = installed.packages / (name if name in PACKAGES else f"config/{name}")
        assert files - files_in(home) == set()

    empty, port = tmp_path / "empty", free_port()
    empty.mkdir()
    there = {"cwd": empty, "env": installed.environment | {"GUARDBAND_DATA": tmp_path / "data"}}
    command, origins, paths = json.loads(output("python", "-c", PROBE, **there))
    assert command == "guardband"
    assert all(origin.startswith(str(installed.packages)) for origin in origins)
    assert str(ROOT) not in paths

    accounts = json.loads(output("guardband", "demo", "--json", **there))["accounts"]
    client = next(each for each in accounts if each["role"] == "client")
    token = {"Authorization": f"Token {client['token']}"}
    with running(["guardband", "serve", "--port", str(port)], **there) as server:
        wait_for(lambda: is_listening(port), server)
        assets = re.findall(r'"(/static/[^"]+)"', ask(port, "/login/").body.decode())
        assert len(assets) > 5
        assert {ask(port, asset).status for asset in assets} == {200}
        (report,) = ask(port, "/api/v1/reports/", token).json()["results"]
        pdf = ask(port, f"/api/v1/reports/{report['id']}/certificate/", token)
        assert pdf.body.startswith(b"%PDF")
    assert list(empty.iterdir()) == []
