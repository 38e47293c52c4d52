from django.apps import AppConfig


class SamplingConfig(AppConfig):
    name = "sampling"

    def ready(self) -> None:
        from lab import study_kinds
        from sampling.kinds import KINDS

        for kind in KINDS:
            study_kinds.register(kind)
