"""`guardband restore`: loads a backup into an empty installation, whole or not at all."""

import shlex
import sys
from argparse import Namespace
from contextlib import ExitStack
from pathlib import Path

from django.conf import settings
from django.db import DatabaseError

from config import interruptions, occupancy, restored_keys, startup
from config.invocation import COMMAND
from lab.backup import archive
from lab.backup.archive import BackupError, Heading

FAILED, REFUSED = 1, 2
IN_USE = "A server or worker is running on this installation. Stop it first."


def run(options: Namespace) -> int:
    path = Path(options.file)
    try:
        with interruptions.refused():
            heading = archive.check(path)
            if options.show_keys:
                keys = restored_keys.listed(heading.keys)
                lines = [f"{key.variable}={shlex.quote(key.value)}" for key in keys]
            elif options.check:
                lines = [f"{path} is whole. It was made on {_moment(heading)}."]
            else:
                lines = _restore(path, heading)
    except BackupError as error:
        return _refuse(path, str(error))
    except DatabaseError as error:
        return _refuse(path, f"The database failed: {error}")
    except OSError as error:
        return _refuse(path, f"The data folder cannot be written: {error}")
    print("\n".join(lines))
    if options.show_keys or options.check or startup.has_audit_key():
        return 0
    print(startup.WRONG_KEY.format(folder=settings.DATA_FOLDER), file=sys.stderr)
    return FAILED


def _restore(path: Path, heading: Heading) -> list[str]:
    for_files = restored_keys.adopt(heading.keys)
    startup.start_django()
    from lab.backup import loading, schema

    folder = settings.DATA_FOLDER
    with occupancy.turn_to_migrate(), ExitStack() as until_committed:
        # It would go on with the keys that it started with.
        if occupancy.is_in_use():
            raise BackupError(loading.HAS_DATA if schema.of_database().has_data() else IN_USE)
        with schema.whole_or_not_at_all():
            rows = loading.load(path, heading)
            interruptions.too_late()
            # Before the commit, so that no crash can leave the records without their keys.
            set_aside = until_committed.enter_context(restored_keys.written(for_files, folder))
    return [
        f"Restored {rows:,} rows, as they were on {_moment(heading)}.",
        *(f"Every server and worker needs the key in {folder / key.file}" for key in for_files),
        *(f"The key that was there before is now in {aside}" for aside in set_aside),
        f"Check the records with `{COMMAND} audit`, and then start the server.",
    ]


def _moment(heading: Heading) -> str:
    return f"{heading.made_at:%Y-%m-%d at %H:%M:%S} UTC"


def _refuse(path: Path, reason: str) -> int:
    print(f"{path}: {reason.strip()}\nNothing was changed.", file=sys.stderr)
    return REFUSED
