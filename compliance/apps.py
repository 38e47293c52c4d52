from importlib import import_module

from django.apps import AppConfig


class ComplianceConfig(AppConfig):
    name = "compliance"

    def ready(self) -> None:
        # Importing these registers their job handler and inbox sections.
        import_module("compliance.services.issuing")
        import_module("compliance.waiting")
