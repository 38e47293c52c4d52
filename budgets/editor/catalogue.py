"""Typical sources of uncertainty, as starting values for the user to confirm.

The figures are those of the worked examples and appendix G of Eurachem/CITAC QUAM:2012; appendix
G's are as M. K. Maroufi's course slides repeat them. The distributions of a balance's reading, a
stock solution and buoyancy are our own choice.
"""

from dataclasses import dataclass

from django.utils.functional import Promise
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from budgets.editor.sheet import OTHER_UNIT, RELATIVE, ComponentRow, InputRow
from guardband import units
from guardband.errors import DocumentError
from guardband.numbers import read_number

Words = str | Promise


@dataclass(frozen=True)
class Entry:
    """A `unit` of % makes it relative. With no `size`, it follows from the input's volume."""

    group: Words
    name: Words
    stated_as: str
    size: str
    unit: str
    basis: Words
    origin: str

    def row_for(self, owner: InputRow) -> ComponentRow:
        size = self.size or _class_a_tolerance(owner)
        is_other = self.unit not in ("", "%", owner.unit.strip())
        return ComponentRow(
            name=str(self.name),
            stated_as=self.stated_as,
            size=size,
            basis=RELATIVE if self.unit == "%" else OTHER_UNIT if is_other else "",
            unit=self.unit if is_other else "",
            description=f"{self.basis} (QUAM:2012, {self.origin})",
            typical=size,
        )


def _class_a_tolerance(owner: InputRow) -> str:
    try:
        volume = units.convert(read_number(owner.value), owner.unit.strip() or None, "mL")
    except DocumentError:
        message = gettext("Give %s its volume and unit first: the tolerance follows from them.")
        raise DocumentError.at(message=message % owner.symbol) from None
    return f"{abs(volume) ** 0.6 / 200:.2g}"


MASS, VOLUME, CHEMISTRY = _("Weighing"), _("Volume"), _("Reagents and titration")
_MAKER, _TOLERANCE = _("The maker's limit, once per weighing"), _("The maker's tolerance")
_CHECKS, _BUOYANCY = _("Standard deviation of check weighings"), _("For conventional mass")
_SUPPLIER, _LIMITS, _BELL, _PEAKED = (
    _("The supplier's limit"),
    "rectangular",
    "standard",
    "triangular",
)

ENTRIES = [
    Entry(MASS, _("Balance linearity, tare"), _LIMITS, "0.15", "mg", _MAKER, "A2"),
    Entry(MASS, _("Balance linearity, gross"), _LIMITS, "0.15", "mg", _MAKER, "A2"),
    Entry(MASS, _("Balance reading"), _LIMITS, "0.05", "mg", _("Half the last digit"), "G"),
    Entry(MASS, _("Balance drift"), _BELL, "0.05", "mg", _CHECKS, "G"),
    Entry(MASS, _("Run-to-run scatter"), _BELL, "0.05", "mg", _CHECKS, "G"),
    Entry(MASS, _("Drying to constant mass"), _LIMITS, "2", "mg", _("The change allowed"), "A6"),
    Entry(MASS, _("Buoyancy, steel"), _BELL, "0.0001", "%", _BUOYANCY, "G"),
    Entry(MASS, _("Buoyancy, aluminium"), _BELL, "0.002", "%", _BUOYANCY, "G"),
    Entry(MASS, _("Buoyancy, organic solid"), _BELL, "0.01", "%", _("From 50 to 100 ppm"), "G"),
    Entry(MASS, _("Buoyancy, water"), _BELL, "0.0065", "%", _BUOYANCY, "G"),
    Entry(MASS, _("Buoyancy, hydrocarbon"), _BELL, "0.009", "%", _BUOYANCY, "G"),
    Entry(VOLUME, _("Flask, 100 mL"), _PEAKED, "0.1", "mL", _TOLERANCE, "A1"),
    Entry(VOLUME, _("Piston burette, 20 mL"), _PEAKED, "0.03", "mL", _TOLERANCE, "A2"),
    Entry(VOLUME, _("Pipette, 15 mL"), _PEAKED, "0.02", "mL", _TOLERANCE, "A3"),
    Entry(VOLUME, _("Cylinder, 500 mL"), _PEAKED, "2.5", "mL", _TOLERANCE, "A5"),
    Entry(VOLUME, _("Reading a cylinder"), _PEAKED, "1", "%", _("Beside its tolerance"), "A5"),
    Entry(VOLUME, _("Class A glassware"), _LIMITS, "", "mL", _("About V^0.6/200 for V mL"), "G"),
    Entry(VOLUME, _("Filling to the mark"), _BELL, "0.02", "mL", _("Trials with 100 mL"), "A1"),
    Entry(VOLUME, _("Temperature, water"), _LIMITS, "0.084", "%", _("0.021 %/K over ±4 K"), "A1"),
    Entry(VOLUME, _("Temperature, organic"), _LIMITS, "0.4", "%", _("0.1 %/K over ±4 K"), "G"),
    Entry(CHEMISTRY, _("Purity of a metal"), _LIMITS, "0.01", "%", _SUPPLIER, "A1"),
    Entry(CHEMISTRY, _("Purity of KHP"), _LIMITS, "0.05", "%", _SUPPLIER, "A2"),
    Entry(CHEMISTRY, _("Stock solution"), _LIMITS, "0.1", "%", _("0.5 in 500 mg/L"), "A5"),
    Entry(CHEMISTRY, _("Titration repeatability"), _BELL, "0.1", "%", _("From validation"), "A3"),
    Entry(CHEMISTRY, _("Visual end point"), _BELL, "0.03", "mL", _("Less 0.05 mL excess"), "A3"),
]

# QUAM:2012, 6.7.
CHECKLIST = [
    *(_("sampling"), _("storage"), _("instrument"), _("reagent purity"), _("stoichiometry")),
    *(_("conditions"), _("matrix"), _("computation"), _("blank"), _("operator")),
    _("random effects"),
]
