"""`guardband backup`: writes the whole installation to one file, while it runs."""

import sys
from argparse import Namespace
from pathlib import Path

from django.db import DatabaseError

from config import interruptions, startup
from lab.backup.archive import BackupError

FAILED, REFUSED = 1, 2
EMPTY = "This installation has no data. Check GUARDBAND_DATA and DATABASE_URL."
WRONG_KEY = (
    "Warning: the {key} here is not the one that {what}, so the backup lacks that key. Give this "
    "command the server's data folder and variables, and back up again."
)


def run(options: Namespace) -> int:
    path = Path(options.file)
    startup.start_django()
    from lab.backup import schema, writing

    try:
        with interruptions.refused():
            found = schema.of_database()
            if not found.has_data():
                raise BackupError(EMPTY)
            rows = writing.write(path, found, overwrite=options.overwrite)
    except (BackupError, DatabaseError) as error:
        print(f"No backup was written to {path}. {error}", file=sys.stderr)
        return REFUSED
    print(f"Wrote {path}: {rows:,} rows, {path.stat().st_size / 1e6:,.1f} MB.")
    print("It holds the installation's keys and is not encrypted: keep it safe, on another disk.")
    warnings = _wrong_keys(is_up_to_date=not found.pending)
    for warning in warnings:
        print(warning, file=sys.stderr)
    return FAILED if warnings else 0


def _wrong_keys(is_up_to_date: bool) -> list[str]:
    """A scheduled command easily lacks the server's variables, and then has keys of its own."""
    from compliance.sealing import keys

    warnings = []
    if not startup.has_audit_key():
        warnings.append(WRONG_KEY.format(key="audit key", what="the trail was written under"))
    if is_up_to_date and (seal := keys.current()) and not keys.can_unlock(seal):
        warnings.append(WRONG_KEY.format(key="secret key", what="unlocks the seal"))
    return warnings
