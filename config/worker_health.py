"""A worker's sign of life: a file for each host, dated at the moment when it ceases to count."""

import os
import socket
import time
from datetime import timedelta
from pathlib import Path

from config import environment


def confirm(valid_for: timedelta) -> None:
    path, until = _path(), time.time() + valid_for.total_seconds()
    path.parent.mkdir(exist_ok=True)
    if not path.exists():
        path.touch()
    os.utime(path, (until, until))


def withdraw() -> None:
    _path().unlink(missing_ok=True)


def is_confirmed() -> bool:
    try:
        return _path().stat().st_mtime > time.time()
    except FileNotFoundError:
        return False


def _path() -> Path:
    return environment.data_folder() / "workers" / socket.gethostname()
