from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class GasConfig(AppConfig):
    name = "gas"
    verbose_name = _("Natural gas")

    def ready(self) -> None:
        from gas.kinds import KINDS
        from gas.models import CertifiedComposition
        from gas.standards import offers
        from lab import changes, sources, study_kinds

        study_kinds.register(*KINDS)
        changes.shown_in(CertifiedComposition, "calibration.equipment")
        sources.OF_MATERIAL.append(offers.of_material)
        sources.OF_REVISION["gas_calibration"] = offers.of_calibration
