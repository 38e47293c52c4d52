"""Further installations inside the test's own process, which spares starting Django for each."""

import os
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import pytest
from django.db import connections
from django.db.utils import ConnectionHandler
from django.test import override_settings

from config import cli, environment, occupancy, startup
from config.commands import audit
from tests import live

KEY_VARIABLES = ("GUARDBAND_SECRET_KEY", "GUARDBAND_AUDIT_KEY")


@dataclass
class Installation:
    folder: Path
    variables: dict[str, str]

    @contextmanager
    def entered(self, **more):
        """As a process with these variables would find it. Settings are read by `start_django`."""
        with ExitStack() as stack:
            stack.enter_context(mock.patch.dict(os.environ, self.variables | more, clear=True))
            database = ConnectionHandler({"default": environment.database(self.folder)})["default"]
            stack.callback(connections.__setitem__, "default", connections["default"])
            stack.callback(database.close)
            stack.callback(_move_out)
            connections["default"] = database

            def start_django():
                secret = environment.secret_key(self.folder)
                key = environment.audit_key(self.folder, secret)
                chosen = {"DATA_FOLDER": self.folder, "SECRET_KEY": secret, "AUDIT_KEY": key}
                stack.enter_context(override_settings(**chosen))

            for module in (startup, audit):
                stack.enter_context(mock.patch.object(module, "start_django", start_django))
            yield

    @contextmanager
    def running(self, **more):
        with self.entered(**more):
            startup.start_django()
            yield

    def keys(self):
        return {path.name: path.read_text() for path in self.folder.glob("*-key*")}


def _move_out():
    if occupancy.move_in.cache_info().currsize:
        occupancy.move_in().close()
        occupancy.move_in.cache_clear()


@pytest.fixture
def install(tmp_path_factory, django_db_blocker):
    """Makes an empty installation, on the tests' own kind of database unless one is named."""
    has_postgresql = os.environ.get("DATABASE_URL", "").startswith("postgres")
    with django_db_blocker.unblock(), ExitStack() as stack:

        def make(vendor=None):
            if vendor == "postgresql" and not has_postgresql:
                assert not os.environ.get("CI"), "CI must run this test beside PostgreSQL."
                pytest.skip("DATABASE_URL names no PostgreSQL.")
            folder = tmp_path_factory.mktemp("data")
            variables = stack.enter_context(live.installation(folder, blank=True))
            unset = [*KEY_VARIABLES, *(["DATABASE_URL"] if vendor == "sqlite" else [])]
            return Installation(folder, {k: v for k, v in variables.items() if k not in unset})

        yield make


@pytest.fixture
def command(capsys, monkeypatch):
    """Runs a command here or in another installation, and gives its status and all it said."""
    for module in (startup, audit):
        monkeypatch.setattr(module, "start_django", lambda: None)

    def run(*words, within=None, **variables):
        with within.entered(**variables) if within else mock.patch.dict(os.environ, variables):
            status = cli.main([str(word) for word in words])
        return status, "".join(capsys.readouterr())

    return run
