from django.apps import AppConfig


class GasConfig(AppConfig):
    name = "gas"

    def ready(self) -> None:
        from gas.kinds import KINDS
        from gas.standards import offers
        from lab import sources, study_kinds

        for kind in KINDS:
            study_kinds.register(kind)
        sources.OF_MATERIAL.append(offers.of_material)
        sources.OF_REVISION["gas_calibration"] = offers.of_calibration
