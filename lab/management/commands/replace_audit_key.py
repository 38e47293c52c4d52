from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from guardband.errors import DocumentError
from lab.services import audit


class Command(BaseCommand):
    help = "Goes on with the audit key that is set now, after the trail's own was lost or exposed."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("reason", help="why; it goes into the audit trail")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            audit.take_new_key(options["reason"])
        except DocumentError as error:
            raise CommandError(str(error)) from None
        self.stdout.write("The trail goes on under the new key. Run the audit, and note its head.")
