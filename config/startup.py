"""Getting Django and the database ready, for the commands that need them."""

import fcntl
import os
import sys

import django
from django.conf import settings
from django.core.management import call_command
from django.db import OperationalError, connection

MIGRATION_LOCK = 17025


def start_django() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    django.setup()


def migrate() -> None:
    """Migrates, one process at a time: several may start together."""
    try:
        with (settings.DATA_FOLDER / "migration.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if connection.vendor == "postgresql":
                connection.cursor().execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
            call_command("migrate", verbosity=0)
    except OperationalError as error:
        sys.exit(f"The database cannot be opened: {error}")
    finally:
        connection.close()
