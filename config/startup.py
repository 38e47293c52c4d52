"""Getting Django and the database ready, for the commands that need them."""

import gc
import os
import sys
from typing import TYPE_CHECKING

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import DatabaseError, OperationalError, connection
from django.utils import timezone

from config import interruptions, occupancy
from config.invocation import COMMAND

if TYPE_CHECKING:
    from lab.backup.schema import Schema

WRONG_KEY = f"""\
The audit trail was written under another key than the one here. Put back the file
{{folder}}/audit-key, or set GUARDBAND_AUDIT_KEY to what it held.
If you are sure that this is the right key, the trail was tampered with: run {COMMAND} audit
If the key is lost for good, run: {COMMAND} manage replace_audit_key 'THE REASON'"""


def start_django() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    # What loads now stays for good. Looking for garbage in it would take a tenth of the time to
    # start, and more at each later collection and on the way out.
    gc.disable()
    try:
        django.setup()
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    finally:
        gc.freeze()
        gc.enable()


def migrate() -> None:
    """Migrates, one process at a time. Exits on a wrong audit key, or a later release's data."""
    from lab.backup import schema
    from lab.backup.archive import BackupError

    try:
        with occupancy.turn_to_migrate():
            found = schema.of_database()
            if not has_audit_key():
                sys.exit(WRONG_KEY.format(folder=settings.DATA_FOLDER))
            if found.pending:
                _upgrade(found)
            else:
                call_command("migrate", verbosity=0)
            occupancy.move_in()
    except BackupError as error:
        sys.exit(str(error))
    except OperationalError as error:
        sys.exit(f"The database cannot be opened: {error}")
    finally:
        connection.close()


def has_audit_key() -> bool:
    """Also for a database that is not migrated yet, and may have no keyed trail."""
    from lab.models import AuditEntry
    from lab.services import audit

    table, inspect = AuditEntry._meta.db_table, connection.introspection
    with connection.cursor() as cursor:
        if table not in inspect.table_names(cursor):
            return True
        columns = [it.name for it in inspect.get_table_description(cursor, table)]
    return "key_id" not in columns or audit.has_its_key()


def _upgrade(found: "Schema") -> None:
    from lab.backup import schema

    if connection.vendor == "sqlite" and found.has_data():
        _back_up(found)
    try:
        with schema.whole_or_not_at_all():
            schema.bring_up_to_date(found)
    except DatabaseError as error:
        sys.exit(f"The database could not be upgraded, and is as it was: {error}")


def _back_up(found: "Schema") -> None:
    from lab.backup import writing
    from lab.backup.archive import BackupError

    folder = settings.DATA_FOLDER / "backups"
    path = folder / f"before-upgrade-{timezone.now():%Y%m%dT%H%M%SZ}.backup"
    print(f"Before the database is upgraded, it is backed up to {path}", file=sys.stderr)
    try:
        folder.mkdir(mode=0o700, exist_ok=True)
        with interruptions.refused():
            writing.write(path, found)
    except (BackupError, OSError) as error:
        sys.exit(f"The backup failed, so the database was not upgraded. {error}")
