from importlib import import_module

from django.apps import AppConfig


class LabConfig(AppConfig):
    name = "lab"

    def ready(self) -> None:
        # Importing these registers their job handlers and inbox sections.
        import_module("lab.services.calculations")
        import_module("lab.services.revisions")
        import_module("lab.waiting")
