from django.apps import AppConfig


class GasConfig(AppConfig):
    name = "gas"
