from importlib import import_module

from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class BudgetsConfig(AppConfig):
    name = "budgets"
    verbose_name = _("Measurement and analysis")

    def ready(self) -> None:
        from budgets.kinds import KINDS
        from budgets.studies import estimates
        from budgets.studies.budget import BudgetKind
        from lab import offers, study_kinds

        offers.ESTIMATES.update(estimates.BY_KIND)
        study_kinds.register(BudgetKind(), *KINDS)
        # Importing this registers its inbox section.
        import_module("budgets.qc.waiting")
