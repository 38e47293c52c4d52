"""A real installation for tests: the `guardband serve` command, with its own worker."""

import os
import queue
import re
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager
from dataclasses import dataclass

from tests import migrated

COMMAND = [sys.executable, "-m", "config"]
# The same command, with a password hashed in a millisecond and not in half a second. The tests in
# deployment/ log in and approve at the real cost.
QUICK_PASSWORDS = [
    sys.executable,
    "-c",
    """
import runpy
from django.contrib.auth.hashers import PBKDF2PasswordHasher as Hasher
Hasher.iterations = 1000
Hasher.must_update = lambda self, encoded: False
runpy.run_module("config", run_name="__main__")
""",
]
START_SECONDS = 90


@dataclass
class Server:
    url: str
    setup_link: str | None
    process: subprocess.Popen


@contextmanager
def installation(folder, *, blank=False):
    """The environment of an empty installation, on the kind of database that the tests use.

    Its database is migrated already, unless it is to be `blank`.
    """
    name, url = migrated.new_name(), migrated.postgresql_url()
    environment = os.environ | {"GUARDBAND_DATA": str(folder), "GUARDBAND_QUEUE": name}
    if not url:
        environment.pop("DATABASE_URL", None)
        if not blank:
            migrated.copy_sqlite(folder)
        yield environment
        return
    template = "" if blank else f"TEMPLATE {migrated.postgresql_template(url)}"
    migrated.execute(url, f"CREATE DATABASE {name} {template}")
    try:
        yield environment | {"DATABASE_URL": migrated.url_of(name, url)}
    finally:
        migrated.execute(url, f"DROP DATABASE {name} WITH (FORCE)")


def command(environment, *arguments, **options):
    start = QUICK_PASSWORDS if arguments[:1] == ("demo",) else COMMAND
    return subprocess.run(
        [*start, *arguments], env=environment, capture_output=True, encoding="utf-8", **options
    )


@contextmanager
def serving(environment, *options):
    serve = [*QUICK_PASSWORDS, "serve", "--port", "0", *options]
    with subprocess.Popen(serve, env=environment, stdout=subprocess.PIPE, text=True) as process:
        try:
            addresses = re.findall(r"http://\S+", _announcement(process))
            yield Server(addresses[0].rstrip("/"), next(iter(addresses[1:]), None), process)
        finally:
            process.send_signal(signal.SIGINT)
            process.wait(30)


@contextmanager
def working(environment):
    """A worker alone, in a process group of its own."""
    with subprocess.Popen([*COMMAND, "worker"], env=environment, process_group=0) as process:
        try:
            yield process
        finally:
            process.terminate()
            process.wait(30)


def wait_for(condition):
    """The condition's first true value."""
    deadline = time.monotonic() + START_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, "The condition never came true."
        time.sleep(0.1)
    return value


def _announcement(process):
    """The server writes it in one piece."""
    said = queue.Queue()
    reader = threading.Thread(
        target=lambda: said.put(os.read(process.stdout.fileno(), 4096)), daemon=True
    )
    reader.start()
    return said.get(timeout=START_SECONDS).decode()
