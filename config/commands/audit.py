"""`guardband audit`: checks the chain, the frozen records and the triggers. It changes nothing."""

import re
import sys
from argparse import Namespace
from collections.abc import Iterable
from itertools import islice

from django.db import DatabaseError

from config.startup import start_django
from lab.backup.archive import BackupError

FAILED, REFUSED = 1, 2
MOST_NAMED = 20
HEAD = re.compile("([0-9]{1,18}):([0-9a-f]{64})")


def run(options: Namespace) -> int:
    noted = HEAD.fullmatch(options.head.strip().lower()) if options.head is not None else None
    if options.head is not None and not noted:
        return _refuse("A head is an entry's number, a colon and 64 hexadecimal digits.")
    start_django()
    from lab.backup import schema

    try:
        # Migrating here would put missing triggers back before they were seen.
        if schema.of_database().pending:
            return _refuse(
                "This database is empty, or from an earlier release. Check GUARDBAND_DATA and "
                "DATABASE_URL, or start the server once to bring it up to date."
            )
        return check((int(noted[1]), noted[2]) if noted else None)
    except BackupError as error:
        return _refuse(str(error))
    except DatabaseError as error:
        return _refuse(f"The database cannot be read: {error}")


def check(noted: tuple[int, str] | None) -> int:
    from compliance import evidence as reports
    from gas.analyses import evidence as analyses
    from lab.protection import triggers
    from lab.trail import checking, evidence

    walk = checking.Walk()
    passed = [_say(f"chain of {walk.count} entries" if not walk.fault else "chain", [walk.fault])]
    if walk.new_key:
        print(
            f"        The key was replaced at entry {walk.new_key.id}, on {walk.new_key.at[:10]}. "
            "Earlier entries are unchanged since then; what befell them before cannot be checked."
        )
    if noted:
        fault = checking.why_not_in_chain(checking.Head(*noted))
        doubt = walk.fault and "It is there, but that proves nothing while the chain fails."
        passed.append(_say("head noted earlier", [fault or doubt]))
    for each in [*evidence.checks(), *analyses.checks(), *reports.checks()]:
        passed.append(_say(f"{each.name}s ({each.records.count()})", each.faults()))
    gone = (f"{name} is missing, switched off or altered." for name in triggers.missing())
    passed.append(_say("database triggers", gone))
    if not all(passed):
        print("\nThe check failed. Keep a copy of the database as it is now.")
        return FAILED
    if walk.head:
        print(f"\nHead: {walk.head}")
        print("Note it outside this system, and give it as --head next time.")
    return 0


def _say(what: str, faults: Iterable[str]) -> bool:
    found = filter(None, faults)
    named = list(islice(found, MOST_NAMED))
    print(f"{'FAILED' if named else 'ok':<8}{what}")
    for fault in named:
        print(f"        {fault}")
    if more := sum(1 for _ in found):
        print(f"        And {more} more.")
    return not named


def _refuse(message: str) -> int:
    print(message, file=sys.stderr)
    return REFUSED
