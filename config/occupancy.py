"""Locks that keep migrations and restores apart from each other, and from a running server."""

import fcntl
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import IO

from django.conf import settings
from django.db import connection

MIGRATION_LOCK = 17025


@contextmanager
def turn_to_migrate() -> Iterator[None]:
    """Several processes may start together. PostgreSQL's lock lasts until the connection closes."""
    with (settings.DATA_FOLDER / "migration.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if connection.vendor == "postgresql":
            connection.cursor().execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
        yield


@cache
def move_in() -> IO[str]:
    """Marks the data folder as in use until this process ends."""
    lock = _running()
    fcntl.flock(lock, fcntl.LOCK_SH)
    return lock


def is_in_use() -> bool:
    with _running() as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
    return False


def _running() -> IO[str]:
    return (settings.DATA_FOLDER / "running.lock").open("a+")
