"""What an installation takes from its environment, and what it generates for itself."""

import hmac
import os
import secrets
import tempfile
from contextlib import suppress
from datetime import timedelta
from pathlib import Path
from typing import Any

import dj_database_url
import platformdirs
from django.core.exceptions import ImproperlyConfigured

SHORTEST_KEY = 32


def data_folder() -> Path:
    folder = Path(os.environ.get("GUARDBAND_DATA") or platformdirs.user_data_path("guardband"))
    folder = folder.expanduser().resolve()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def secret_key(folder: Path) -> str:
    given = os.environ.get("GUARDBAND_SECRET_KEY")
    return given or _kept(folder / "secret-key", secrets.token_urlsafe(64))


def audit_key(folder: Path, secret: str) -> str:
    """First made from the secret key, so that processes which share only that agree on it.

    It is then kept on its own, so that the secret key can be changed.
    """
    made = hmac.new(secret.encode(), b"audit key", "sha256").hexdigest()
    key = os.environ.get("GUARDBAND_AUDIT_KEY", "").strip() or _kept(folder / "audit-key", made)
    if len(key) < SHORTEST_KEY:
        raise ImproperlyConfigured(
            f"The audit key (GUARDBAND_AUDIT_KEY, or else {folder / 'audit-key'}) must have at "
            f"least {SHORTEST_KEY} characters."
        )
    return key


def _kept(path: Path, first: str) -> str:
    if not path.exists():
        # Linked into place whole, so that two processes that start together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft, suppress(FileExistsError):
            draft.write(first)
            draft.flush()
            os.fsync(draft.fileno())
            os.link(draft.name, path)
    return path.read_text().strip()


def job_silence() -> timedelta:
    seconds = os.environ.get("GUARDBAND_JOB_SILENCE", "").strip() or "30"
    if not (seconds.isdecimal() and 1 <= int(seconds) <= 3600):
        raise ImproperlyConfigured(
            f"GUARDBAND_JOB_SILENCE must be whole seconds from 1 to 3600, and is {seconds!r}."
        )
    return timedelta(seconds=int(seconds))


def database(folder: Path) -> dict[str, Any]:
    chosen: dict[str, Any] = {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": folder / "guardband.sqlite3",
    }
    if url := os.environ.get("DATABASE_URL"):
        chosen = dict(dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True))
    if chosen["ENGINE"].endswith("sqlite3"):
        # SQLite has no row locks: immediate transactions make writers take turns instead.
        chosen["OPTIONS"] = {
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL",
            "transaction_mode": "IMMEDIATE",
            "timeout": 30,
        }
    return chosen


def whole_number(name: str, default: int, *, least: int) -> int:
    given = os.environ.get(name, "").strip() or str(default)
    if not (given.isdecimal() and len(given) <= 6 and int(given) >= least):
        raise ImproperlyConfigured(
            f"{name} must be a whole number from {least} to 999999, and is {given!r}."
        )
    return int(given)


def allowed_hosts() -> list[str]:
    named = os.environ.get("GUARDBAND_HOSTS", "").replace(",", " ").split()
    return ["localhost", "127.0.0.1", "[::1]", *named]
