from django.apps import AppConfig


class BudgetsConfig(AppConfig):
    name = "budgets"

    def ready(self) -> None:
        from budgets.kind import BudgetKind
        from budgets.kinds import KINDS
        from lab import study_kinds

        study_kinds.register(BudgetKind())
        for kind in KINDS:
            study_kinds.register(kind)
