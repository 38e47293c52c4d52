"""One migrated, empty database for a whole run, which live installations start from as a copy.

Migrating takes some four seconds, and a copy next to nothing. The process that starts the run owns
the template; its xdist workers find it through the environment, and the first to need it makes it.
"""

import fcntl
import os
import re
import shutil
import subprocess
import sys
import tempfile
import uuid
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

VARIABLE = "TESTS_TEMPLATE_FOLDER"
SQLITE_FILE = "guardband.sqlite3"
MIGRATE = "from config import startup; startup.start_django(); startup.migrate()"


@contextmanager
def shared_by_the_run():
    if "PYTEST_XDIST_WORKER" in os.environ and VARIABLE in os.environ:
        yield
        return
    with tempfile.TemporaryDirectory(prefix="guardband-template-") as folder:
        os.environ[VARIABLE], url = folder, postgresql_url()
        try:
            yield
        finally:
            for begun in Path(folder).glob("guardband_test_*") if url else ():
                execute(url, f"DROP DATABASE IF EXISTS {begun.name} WITH (FORCE)")


def postgresql_url():
    url = os.environ.get("DATABASE_URL", "")
    return url if url.startswith("postgres") else None


def new_name():
    return f"guardband_test_{uuid.uuid4().hex}"


def url_of(name, beside):
    return re.sub(rf"{re.escape(urlsplit(beside).path)}(?=\?|$)", f"/{name}", beside)


def execute(url, statement):
    with psycopg.connect(url, autocommit=True) as database:
        database.execute(statement)


def copy_sqlite(folder):
    Path(folder).mkdir(mode=0o700, parents=True, exist_ok=True)
    shutil.copy(_template(None) / SQLITE_FILE, folder)


def postgresql_template(url):
    return _template(url).name


def _template(url):
    """Its data folder, which has the name of its database."""
    shared = Path(os.environ[VARIABLE])
    ready = shared / ("postgresql" if url else "sqlite")
    with (shared / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not ready.exists():
            ready.symlink_to(_migrate(shared / new_name(), url))
    return ready.resolve()


def _migrate(folder, url):
    folder.mkdir()
    environment = os.environ | {"GUARDBAND_DATA": str(folder), "DATABASE_URL": ""}
    if url:
        execute(url, f"CREATE DATABASE {folder.name}")
        environment["DATABASE_URL"] = url_of(folder.name, url)
    subprocess.run([sys.executable, "-c", MIGRATE], env=environment, check=True)
    return folder
