"""The units that may be written, and the spellings that are refused as ambiguous.

Pint knows a thousand names and guesses at prefixes and plurals, so that `pH` is a picohenry and
`ppt` a picopint. Only the names below ever reach it.
"""

from typing import NamedTuple

from guardband.errors import DocumentError


class Atom(NamedTuple):
    """One of Pint's units, times a power of ten."""

    name: str
    power_of_ten: int = 0


# fmt: off
PREFIXES = {
    "q": -30, "r": -27, "y": -24, "z": -21, "a": -18, "f": -15, "p": -12, "n": -9,
    "u": -6, "μ": -6, "m": -3, "c": -2, "d": -1, "da": 1, "h": 2, "k": 3, "M": 6,
    "G": 9, "T": 12, "P": 15, "E": 18, "Z": 21, "Y": 24, "R": 27, "Q": 30,
}
PREFIX_WORDS = {
    "femto": -15, "pico": -12, "nano": -9, "micro": -6, "milli": -3, "centi": -2,
    "deci": -1, "hecto": 2, "kilo": 3, "mega": 6, "giga": 9, "tera": 12,
}
TAKE_PREFIXES = {
    "m": "meter", "g": "gram", "s": "second", "A": "ampere", "K": "kelvin", "mol": "mole",
    "cd": "candela", "rad": "radian", "sr": "steradian", "Hz": "hertz", "N": "newton",
    "Pa": "pascal", "J": "joule", "W": "watt", "C": "coulomb", "V": "volt", "F": "farad",
    "Ω": "ohm", "ohm": "ohm", "Ohm": "ohm", "S": "siemens", "Wb": "weber", "T": "tesla",
    "H": "henry", "lm": "lumen", "lx": "lux", "Bq": "becquerel", "Gy": "gray", "Sv": "sievert",
    "kat": "katal", "L": "liter", "l": "liter", "bar": "bar", "eV": "electron_volt",
    "Wh": "watt_hour", "Ah": "ampere_hour", "Torr": "torr", "Ci": "curie",
}
TAKE_NO_PREFIX = {
    "min": "minute", "h": "hour", "hr": "hour", "d": "day", "sec": "second", "t": "tonne",
    "in": "inch", "ft": "foot", "lb": "pound", "ha": "hectare", "Å": "angstrom",
    "psi": "psi", "atm": "atmosphere", "mmHg": "mmHg", "inHg": "inHg", "cmH2O": "cmH2O",
    "kgf": "kilogram_force", "gf": "gram_force", "lbf": "pound_force", "M": "molar",
    "deg": "degree", "°": "degree", "arcmin": "arcminute", "arcsec": "arcsecond",
    "degC": "degC", "degF": "degF", "delta_degC": "delta_degC", "delta_degF": "delta_degF",
    "%": "percent", "dimensionless": "dimensionless",
}
# fmt: on
WORDS = {
    **{name: name for name in (*TAKE_PREFIXES.values(), *TAKE_NO_PREFIX.values())},
    "metre": "meter",
    "litre": "liter",
}
SPECIAL = {
    "‰": Atom("percent", -1),
    "ppm": Atom("percent", -4),
    "ppb": Atom("percent", -7),
    # A budget in decibels adds them as they stand, so they are never un-logged.
    "dB": Atom("dimensionless"),
    "mcg": Atom("gram", -6),
    "cc": Atom("liter", -3),
    "micron": Atom("meter", -6),
    "uin": Atom("inch", -6),
    "μin": Atom("inch", -6),
    "mmH2O": Atom("cmH2O", -1),
    "cP": Atom("poise", -2),
    "cSt": Atom("stokes", -2),
    "mM": Atom("molar", -3),
    "uM": Atom("molar", -6),
    "μM": Atom("molar", -6),
    "nM": Atom("molar", -9),
    "pM": Atom("molar", -12),
    "degree_Celsius": Atom("degC"),
    "degree_Fahrenheit": Atom("degF"),
    "delta_degree_Celsius": Atom("delta_degC"),
    "delta_degree_Fahrenheit": Atom("delta_degF"),
}
AMBIGUOUS = {
    "ppt": "It may mean parts per thousand or per trillion: write g/kg or ng/kg.",
    "mil": "It may mean a thousandth of an inch or a millilitre: write inch or mL.",
    "a": "It may mean a year or an are: write d for days, or m^2.",
    "y yr year years month months": "Years and months differ in length: write d for days.",
    "u amu Da kDa": "For a molar mass write g/mol; for micro, add the unit, as in ug.",
    "U IU": "It depends on the substance: write kat, or switch unit checking off.",
    "pH ph PH": "A pH is a pure number: leave the unit empty, or switch unit checking off.",
    "RH": "For relative humidity write %.",
    "dH fH": "Degrees of hardness differ by country: write mmol/L.",
    "gal gallon pt pint qt": "It differs between the US and the UK: write L.",
    "oz ounce": "It has several meanings: write g or mL.",
    "gr": "It may mean a gram or a grain: write g.",
    "ton tons mt MT": "It has several meanings: write t for the tonne, or kg.",
    "cal kcal Cal": "There are several calories: write J or kJ.",
    "rpm rps": "A turn may count as 1 or as 2π: write 1/min, or rad/s.",
    "Mg": "It would be a megagram: write mg for milligrams, or t for tonnes.",
    "ML Ml": "It would be a megalitre: write mL for millilitres, or m^3.",
    "Mmol": "It would be a megamole: write mmol for millimoles.",
    "Pg": "It would be a petagram: write pg for picograms.",
    "dBm dBV dBA": "It is a level above a reference: write dB, or switch unit checking off.",
}
HINTS = {name: hint for names, hint in AMBIGUOUS.items() for name in names.split()}
# SI symbols that laboratories also use for something else. They keep their SI meaning.
HOMONYMS = {
    "C": "C is read as the coulomb; for degrees Celsius write °C.",
    "F": "F is read as the farad; for degrees Fahrenheit write °F.",
    "N": "N is read as the newton; for normality write mol/L.",
}


def atom_of(spelling: str) -> Atom:
    if spelling in HINTS:
        raise DocumentError.at(message=f"The unit {spelling} is ambiguous. {HINTS[spelling]}")
    atom = (
        SPECIAL.get(spelling)
        or _prefixed(spelling, {"": 0}, TAKE_NO_PREFIX)
        or _prefixed(spelling, {"": 0} | PREFIXES, TAKE_PREFIXES)
        or _prefixed(spelling, {"": 0} | PREFIX_WORDS, WORDS)
        or _prefixed(spelling.removesuffix("s"), {"": 0} | PREFIX_WORDS, WORDS)
    )
    if atom is None or (atom.power_of_ten and atom.name in ("degC", "degF")):
        raise DocumentError.at(
            message=f"The unit {spelling} is not known. Check its spelling and capitals."
        )
    return atom


def _prefixed(spelling: str, prefixes: dict[str, int], names: dict[str, str]) -> Atom | None:
    for prefix, power in prefixes.items():
        if spelling.startswith(prefix) and (name := names.get(spelling[len(prefix) :])):
            return Atom(name, power)
    return None
