from importlib import import_module

from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate
from django.utils.module_loading import autodiscover_modules

from lab.protection import triggers


class LabConfig(AppConfig):
    name = "lab"

    def ready(self) -> None:
        # Importing these registers their job handlers and inbox sections.
        import_module("lab.services.calculations")
        import_module("lab.services.revisions")
        import_module("lab.waiting")
        autodiscover_modules("protected")
        pre_migrate.connect(triggers.before_migrating, self)
        post_migrate.connect(triggers.after_migrating, self)
