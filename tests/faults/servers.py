"""A PostgreSQL and a Redis of the tests' own, on loopback, which they may stop and empty."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg
import pytest
import redis

from tests.live import wait_for

HOLD = 7


def require(found, what):
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} was not found.")
    return found


class Service:
    """A server that comes back on the same port."""

    user = None
    stop_signal = signal.SIGKILL

    def __init__(self):
        self.folder, self.process = tempfile.mkdtemp(prefix="guardband-faults-"), None
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]

    def __enter__(self):
        return self

    def __exit__(self, *error):
        if self.process:
            self.stop()
        shutil.rmtree(self.folder)

    def launch(self, *command):
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        return subprocess.Popen(command, cwd=self.folder, user=self.user, **quiet)

    def start(self):
        self.process = self.launch(*self.command())
        wait_for(self.answers)

    def stop(self):
        self.process.send_signal(self.stop_signal)
        self.process.wait()

    @contextmanager
    def stopped(self):
        self.stop()
        try:
            yield
        finally:
            self.start()


class Redis(Service):
    @property
    def url(self):
        return f"redis://127.0.0.1:{self.port}/0"

    def command(self):
        program = require(shutil.which("redis-server"), "redis-server")
        return [program, "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]

    def ask(self, *command):
        with redis.Redis.from_url(self.url) as client:
            return client.execute_command(*command)

    def answers(self):
        with suppress(redis.ConnectionError):
            return self.ask("PING")


class Postgres(Service):
    # PostgreSQL refuses to run as root.
    user = "postgres" if os.geteuid() == 0 else None
    # As in a crash: no goodbye, and recovery from the log at the next start.
    stop_signal = signal.SIGQUIT

    @property
    def url(self):
        return f"postgres://guardband@127.0.0.1:{self.port}/postgres"

    def command(self):
        debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
        initdb = Path(require(debian[-1] if debian else shutil.which("initdb"), "PostgreSQL"))
        if not self.process:
            if self.user:
                shutil.chown(self.folder, self.user)
            options = ["--auth=trust", "--username=guardband", "--encoding=UTF8", "--no-sync"]
            assert self.launch(initdb, *options, self.folder).wait() == 0
        settings = [
            f"port={self.port}",
            "listen_addresses=127.0.0.1",
            "unix_socket_directories=",
            "fsync=off",
            # A held statement ends with its client, and not only when it is let go.
            "client_connection_check_interval=100",
        ]
        return [initdb.with_name("postgres"), "-D", self.folder, *(f"--{it}" for it in settings)]

    def answers(self):
        with suppress(psycopg.OperationalError):
            return self.ask("SELECT 1")

    def ask(self, sql, *values):
        with psycopg.connect(self.url, autocommit=True) as database:
            cursor = database.execute(sql, values or None)
            return cursor.description and cursor.fetchall()

    def held(self):
        """The server's processes that are stopped at a `holding`."""
        waiting = "SELECT pid FROM pg_locks WHERE locktype = 'advisory' AND NOT granted"
        return self.ask(f"{waiting} AND objid = {HOLD}")

    @contextmanager
    def holding(self, *moments):
        """Stops whoever makes one of these changes, after the change and before its commit."""
        self.ask(
            "CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS "
            f"'BEGIN PERFORM pg_advisory_xact_lock_shared({HOLD}); RETURN NULL; END'"
        )
        try:
            for number, (change, condition) in enumerate(moments):
                self.ask(
                    f"CREATE TRIGGER hold_{number} AFTER {change} FOR EACH ROW "
                    f"WHEN ({condition}) EXECUTE FUNCTION hold()"
                )
            with psycopg.connect(self.url, autocommit=True) as holder:
                holder.execute(f"SELECT pg_advisory_lock({HOLD})")
                yield
        finally:
            self.ask("DROP FUNCTION hold CASCADE")
