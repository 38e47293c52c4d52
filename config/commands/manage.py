"""`guardband manage`: Django's own commands, where there is no manage.py."""

from argparse import Namespace

from django.core.management import execute_from_command_line

from config.startup import start_django


def run(options: Namespace) -> int:
    start_django()
    execute_from_command_line(["guardband manage", *options.arguments])
    return 0
