"""`guardband demo`: fills an empty installation with an example laboratory."""

import json
import sys
from argparse import Namespace
from dataclasses import asdict

from django.conf import settings

from config.startup import migrate, start_django
from guardband.errors import DocumentError

FAILED, REFUSED = 1, 2


def run(options: Namespace) -> int:
    start_django()
    migrate()
    from compliance.demo.laboratory import build
    from lab.services import installation

    if not installation.is_empty():
        print(
            "This installation is already set up, so nothing was added. For the example "
            "laboratory, point GUARDBAND_DATA (and any DATABASE_URL) at an empty one.",
            file=sys.stderr,
        )
        return REFUSED
    try:
        accounts = build()
    except DocumentError as error:
        print(f"{error} Nothing was added.", file=sys.stderr)
        return FAILED
    if options.json:
        print(json.dumps({"accounts": [asdict(account) for account in accounts]}, indent=2))
        return 0
    print(f"The example laboratory is ready; its data folder is {settings.DATA_FOLDER}")
    print("Start the server and log in. These passwords are not shown again.\n")
    print(f"  {'Role':<12}{'Username':<18}Password")
    for account in accounts:
        print(f"  {account.role:<12}{account.username:<18}{account.password}")
    return 0
