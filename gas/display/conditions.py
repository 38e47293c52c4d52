"""Reference conditions and units, as pages and certificates print them."""

from django.utils.translation import gettext as _

from gas.quantities import Conditions
from lab.display import amounts

# ISO 6976's name for 60 °F, which is 15.555… °C.
SIXTY_FAHRENHEIT = 15.55


def conditions_text(conditions: Conditions) -> str:
    """Like “combustion at 25 °C, metering at 0 °C and 101.325 kPa”, to go inside a sentence."""
    return _("combustion at %(combustion)s, metering at %(metering)s and %(pressure)s") % {
        "combustion": temperature_text(conditions.combustion_temperature),
        "metering": temperature_text(conditions.metering_temperature),
        "pressure": amounts.with_unit(amounts.as_typed(conditions.pressure), "kPa"),
    }


def temperature_text(celsius: float) -> str:
    text = amounts.with_unit(amounts.as_typed(celsius), "°C")
    return f"{text} (60\u00a0°F)" if celsius == SIXTY_FAHRENHEIT else text


def unit_text(unit: str) -> str:
    """A property's unit, typeset: MJ/m³."""
    return unit.replace("m3", "m³")
