"""Getting Django and the database ready, for the commands that need them."""

import fcntl
import os
import sys

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import OperationalError, connection

MIGRATION_LOCK = 17025
WRONG_KEY = """\
The audit trail was written under another key than the one here. Put back the file
{folder}/audit-key, or set GUARDBAND_AUDIT_KEY to what it held.
If you are sure that this is the right key, the trail was tampered with: run ./run audit
If the key is lost for good, run: .venv/bin/python manage.py replace_audit_key 'THE REASON'"""


def start_django() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    try:
        django.setup()
    except ImproperlyConfigured as error:
        sys.exit(str(error))


def migrate() -> None:
    """Migrates, one process at a time: several may start together. Exits on a wrong audit key."""
    from lab.services import audit

    try:
        with (settings.DATA_FOLDER / "migration.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if connection.vendor == "postgresql":
                connection.cursor().execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
            call_command("migrate", verbosity=0)
        if not audit.has_its_key():
            sys.exit(WRONG_KEY.format(folder=settings.DATA_FOLDER))
    except OperationalError as error:
        sys.exit(f"The database cannot be opened: {error}")
    finally:
        connection.close()
