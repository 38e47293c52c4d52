from importlib import import_module

from django.apps import AppConfig


class WiringConfig(AppConfig):
    name = "config"

    def ready(self) -> None:
        import_module("config.celery")
        # A worker must know the notices' wording, whatever else it has imported.
        import_module("compliance.notices")
