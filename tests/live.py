"""A real installation for tests: the `guardband serve` command, with its own worker."""

import os
import queue
import re
import signal
import subprocess
import sys
import threading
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
def serving(environment):
    with subprocess.Popen(
        [*COMMAND, "serve", "--port", "0"], env=environment, stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            addresses = re.findall(r"http://\S+", _announcement(process))
            yield Server(addresses[0].rstrip("/"), next(iter(addresses[1:]), None), process)
        finally:
            process.send_signal(signal.SIGINT)
            process.wait(30)


def _announcement(process):
    """The server writes it in one piece."""
    said = queue.Queue()
    reader = threading.Thread(
        target=lambda: said.put(os.read(process.stdout.fileno(), 4096)), daemon=True
    )
    reader.start()
    return said.get(timeout=START_SECONDS).decode()
