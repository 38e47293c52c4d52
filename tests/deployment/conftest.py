import os
import sys
import sysconfig
import venv
from dataclasses import dataclass
from pathlib import Path

import pytest

from tests.deployment.steps import output

PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check", "--no-cache-dir"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]


@dataclass
class Installed:
    folder: Path

    @property
    def packages(self):
        return Path(sysconfig.get_path("purelib", "venv", {"base": str(self.folder)}))

    @property
    def environment(self):
        """With nothing of the checkout, nor of the tests' own installation."""
        path = f"{self.folder / 'bin'}{os.pathsep}{os.environ['PATH']}"
        kept = ("HOME", "LANG", "TMPDIR", "LD_LIBRARY_PATH", "DYLD_FALLBACK_LIBRARY_PATH")
        return {name: os.environ[name] for name in kept if name in os.environ} | {"PATH": path}


@pytest.fixture
def wheel_of(tmp_path):
    def build(source):
        output(*PIP, "wheel", *OFFLINE, "--wheel-dir", tmp_path / "wheels", source)
        (wheel,) = (tmp_path / "wheels").iterdir()
        return wheel

    return build


@pytest.fixture
def install(tmp_path):
    """Installs Guardband alone in a new environment, which borrows the tests' dependencies."""

    def into_new_environment(what):
        made = Installed(tmp_path / "environment")
        venv.create(made.folder, symlinks=True)
        # Python reads no .pth file in a folder that one names, so the checkout's link is not read.
        (made.packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
        target = ["--python", made.folder / "bin" / "python"]
        quickly = [*OFFLINE, "--ignore-installed", "--no-compile"]
        output(*PIP, *target, "install", *quickly, what, env=made.environment, cwd=tmp_path)
        return made

    return into_new_environment
