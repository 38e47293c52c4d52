"""A real installation for tests: the `guardband serve` command, with its own worker."""

import os
import queue
import re
import signal
import subprocess
import sys
import threading
import time
import uuid
from contextlib import contextmanager
from dataclasses import dataclass
from urllib.parse import urlsplit

import psycopg

COMMAND = [sys.executable, "-m", "config"]
START_SECONDS = 90


@dataclass
class Server:
    url: str
    setup_link: str | None
    process: subprocess.Popen


@contextmanager
def installation(folder):
    """The environment of an empty installation, on the kind of database that the tests use."""
    name = f"guardband_test_{uuid.uuid4().hex}"
    environment = os.environ | {"GUARDBAND_DATA": str(folder), "GUARDBAND_QUEUE": name}
    url = os.environ.get("DATABASE_URL", "")
    if not url.startswith("postgres"):
        environment.pop("DATABASE_URL", None)
        yield environment
        return
    own = re.sub(rf"{re.escape(urlsplit(url).path)}(?=\?|$)", f"/{name}", url)
    with psycopg.connect(url, autocommit=True) as database:
        database.execute(f"CREATE DATABASE {name}")
        try:
            yield environment | {"DATABASE_URL": own}
        finally:
            database.execute(f"DROP DATABASE {name} WITH (FORCE)")


def command(environment, *arguments, **options):
    return subprocess.run(
        [*COMMAND, *arguments], env=environment, capture_output=True, encoding="utf-8", **options
    )


@contextmanager
def serving(environment, *options):
    serve = [*COMMAND, "serve", "--port", "0", *options]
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
