from importlib import import_module

from django.apps import AppConfig


class ComplianceConfig(AppConfig):
    name = "compliance"

    def ready(self) -> None:
        from compliance.risk_studies.kind import KIND
        from lab import study_kinds

        study_kinds.register(KIND)
        # Importing these registers their job handler and inbox sections.
        import_module("compliance.services.issuing")
        import_module("compliance.waiting")
