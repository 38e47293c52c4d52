from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ComplianceConfig(AppConfig):
    name = "compliance"
    verbose_name = _("Conformity")

    def ready(self) -> None:
        from compliance.kinds import KINDS
        from compliance.models import Certificate, Limit
        from lab import changes, study_kinds

        study_kinds.register(*KINDS)
        changes.shown_in(Certificate, "report.amends")
        changes.shown_in(Limit, "specification")
        # Importing these registers their job handler and inbox sections.
        import_module("compliance.services.issuing")
        import_module("compliance.waiting")
