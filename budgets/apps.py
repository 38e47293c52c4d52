from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class BudgetsConfig(AppConfig):
    name = "budgets"
    verbose_name = _("Measurement and analysis")

    def ready(self) -> None:
        from budgets import estimates
        from budgets.kind import BudgetKind
        from budgets.kinds import KINDS
        from lab import offers, study_kinds

        offers.ESTIMATES.update(estimates.BY_KIND)
        study_kinds.register(BudgetKind())
        for kind in KINDS:
            study_kinds.register(kind)
        # Importing this registers its inbox section.
        import_module("budgets.qc.waiting")
