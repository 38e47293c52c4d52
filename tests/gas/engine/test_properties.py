import math

import numpy as np
import periodictable
import pytest

from gas.engine.substances import SUBSTANCES
from gas.quantities import PROPERTY_LABELS
from guardband import evaluate
from tests.gas.engine.analyses import column, edited, refusal
from tests.reference import at, codes

pytestmark = pytest.mark.filterwarnings("error")


def gas(u=0.0, **fractions):
    components = [
        {"name": name, "mole_fraction": x, "standard_uncertainty": u}
        for name, x in (fractions or {"methane": 0.9, "ethane": 0.06, "nitrogen": 0.04}).items()
    ]
    return {"kind": "gas_properties", "components": components}


def correlated(coefficient, *names):
    return {"between": list(names), "coefficient": coefficient}


def test_each_molar_mass_is_that_of_the_substances_atoms():
    assert len(SUBSTANCES) == 60
    for each in SUBSTANCES.values():
        mass = sum(periodictable.elements.symbol(e).mass * n for e, n in each.atoms.items())
        assert each.molar_mass == pytest.approx(mass, rel=2e-4)


def test_pure_methane_by_hand():
    result = evaluate(gas(methane=1) | {"combustion_temperature": 25, "metering_temperature": 0})
    ideal = 890.58 * 101.325 / (8.3144621 * 273.15)
    volume = at(result, "properties.gross_calorific_value_volume")
    assert volume["ideal_value"] == pytest.approx(ideal, rel=1e-12)
    assert volume["value"] == pytest.approx(ideal / (1 - 0.04886**2), rel=1e-12)
    net = at(result, "properties.net_calorific_value_molar")
    assert net["standard_uncertainty"] == pytest.approx(math.hypot(0.19, 2 * 0.004))
    assert net["statement"].endswith("molar basis = (802.55 ± 0.38) kJ/mol, k = 2.00")
    assert column(result, "name", of="properties") == list(PROPERTY_LABELS)
    assert list(result["reference_conditions"].values()) == [25, 0, 101.325]


def test_gas_that_does_not_burn_has_a_calorific_value_of_exactly_zero():
    wobbe = at(evaluate(gas(nitrogen=1)), "properties.gross_wobbe_index")
    assert wobbe["value"] == wobbe["standard_uncertainty"] == 0


def test_two_components_of_one_substance_share_its_figures():
    whole, split = gas(methane=1), gas(methane=0.5, more=0.5)
    split["components"][1]["substance"] = "methane"
    for key in ("value", "standard_uncertainty"):
        wanted = column(evaluate(whole), key, of="properties")
        assert column(evaluate(split), key, of="properties") == pytest.approx(wanted, rel=1e-12)


def test_normalising_carries_the_correlations_along():
    # An error that scales every raw fraction alike is removed.
    document = gas(methane=0.81, ethane=0.09) | {"normalise": True}
    for each in document["components"]:
        each["standard_uncertainty"] = each["mole_fraction"] / 100
    result = evaluate(document | {"correlations": [correlated(1, "methane", "ethane")]})
    assert column(result, "mole_fraction") == pytest.approx([0.9, 0.1])
    assert np.array(result["covariance"]) == pytest.approx(np.zeros((2, 2)), abs=1e-20)
    assert codes(result) == ["raw_total"]


def test_correlation_may_name_a_group():
    group = correlated(-0.5, "methane", "ethane", "nitrogen")
    result = evaluate(gas(u=1e-4) | {"correlations": [group]})
    assert np.array(result["correlation"]) == pytest.approx(1.5 * np.eye(3) - 0.5)
    assert codes(result) == []


@pytest.mark.parametrize("methane", [0.9499, 0.9501])
def test_sum_may_be_off_by_the_tolerance(methane):
    assert evaluate(gas(methane=methane, ethane=0.05))["raw_total"] == pytest.approx(methane + 0.05)


@pytest.mark.parametrize(
    ("changes", "path", "words"),
    [
        ({"components.0.mole_fraction": 0.90011}, "components", "100.011 mol %"),
        ({"components.0.mole_fraction": -0.1}, "components.0.mole_fraction", "at least 0"),
        (gas(methane=0) | {"normalise": True}, "components", "Every fraction is 0"),
        (gas(toluene=1), "components", "compression factor of 0.887"),
        ({"components.1.name": "Ethane"}, "components.1.substance", "writes this as ethane"),
        ({"components.1.name": "methane"}, "components.1.name", "twice"),
        ({"combustion_temperature": 60}, "combustion_temperature", "60 °F"),
        ({"pressure": 110.1}, "pressure", "90 to 110 kPa"),
        ({"correlations": [correlated(0, "methane", "argon")]}, "correlations.0.between", "argon"),
        (
            {"correlations": [correlated(0, "methane", "ethane")] * 2},
            "correlations.1.between",
            "given twice",
        ),
        (
            {"correlations": [correlated(-0.501, "methane", "ethane", "nitrogen")]},
            "correlations",
            "cannot all hold",
        ),
    ],
)
def test_refusals(changes, path, words):
    found, message = refusal(edited(gas(), changes))
    assert found == path
    assert words in message
