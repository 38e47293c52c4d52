"""A working standard, and a study linked to it. Its figures are those of the worked example."""

from datetime import date

from gas.standards import services
from lab.models import Calibration, Equipment
from lab.services import records
from tests import making, reference

PIPELINE_GAS = "gas/composition_type_2_mean_full"
# In mol %, with U at k = 2.
CERTIFIED = {
    "N2": (2.5, 0.0125),
    "CO2": (1.5, 0.0075),
    "CH4": (88.95, 0.0712),
    "C2H6": (5, 0.02),
    "C3H8": (1.4, 0.007),
    "i-C4": (0.25, 0.002),
    "n-C4": (0.3, 0.0024),
    "i-C5": (0.05, 0.0006),
    "n-C5": (0.05, 0.0006),
}


def lines(**changes):
    """A change of None leaves a line out."""
    return [
        {
            "name": name,
            "fraction": it[0],
            "unit": "mol %",
            "uncertainty": it[1],
            "coverage_factor": 2,
        }
        for name, it in (CERTIFIED | changes).items()
        if it
    ]


def material(author, identifier="WS-T1"):
    fields = {"kind": "material", "identifier": identifier, "name": "Working standard"}
    return records.save(author, Equipment(), fields)


def certificate(author, of=None, number="G-1", components=None, **fields):
    fields = {"expanded_uncertainty": None, "due_on": date(2099, 1, 1)} | fields
    made = making.calibration(author, of or material(author), number, **fields)
    services.save_composition(author, made, components or lines())
    return Calibration.objects.get(pk=made.pk)


def study(author, certified, case=PIPELINE_GAS):
    return services.linked_study(author, reference.document(case), certified)
