from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class SamplingConfig(AppConfig):
    name = "sampling"
    verbose_name = _("Sampling")

    def ready(self) -> None:
        from lab import study_kinds
        from sampling.kinds import KINDS

        study_kinds.register(*KINDS)
