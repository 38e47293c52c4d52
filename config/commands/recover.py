"""`guardband recover`: the way back in when no administrator can log in."""

import sys
from argparse import Namespace

from config.startup import migrate, start_django
from guardband.errors import DocumentError

REFUSED = 2


def run(options: Namespace) -> int:
    start_django()
    migrate()
    from axes.utils import reset as forget_wrong_passwords

    from lab.models import Laboratory, Person
    from lab.services import people, two_step

    person = Person.objects.filter(username=options.username, is_active=True).first()
    if not person:
        known = ", ".join(each.username for each in people.administrators()) or "none yet"
        print(f"No active account has that username. Administrators: {known}.", file=sys.stderr)
        return REFUSED
    try:
        if options.two_step:
            two_step.reset(None, person)
            print("Two-step login is reset.")
        link = Laboratory.get().link(people.password_path(None, person))
    except DocumentError as error:
        print(error, file=sys.stderr)
        return REFUSED
    forget_wrong_passwords(username=person.username)
    print(f"If the password is lost, choose another here, once, within seven days:\n  {link}")
    return 0
