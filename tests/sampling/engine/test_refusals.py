import pytest

from guardband import limits
from tests.sampling.engine.studies import LETTUCE, duplicates, refused_at

BIAS = {"relative": 0.1, "relative_standard_uncertainty": 0.01}
LABORATORY = {"relative_standard_uncertainty": 0.1}
ZERO_MEAN = [[[1], [2]], [[-1], [-2]]]
ONE, RELATIVE = {"standard_uncertainty": 1}, {"relative_standard_uncertainty": 0.1}
MATERIAL = {"concentration": 0.01, "particle_density": 2, "matrix_density": 1}
STAGE = {"name": "S", "sample_mass": 1, "particle_size": 0.1}
PAIRS = [{"name": str(x), "reference": x, "value": x + 1} for x in range(3)]
UNCERTAIN = {"reference_standard_uncertainty": 0, "standard_uncertainty": 1}


def with_row(row, **keys):
    return duplicates([*LETTUCE[:3], row], **keys)


def control(*values, sampling=ONE, analysis=ONE):
    pairs = [{"name": "P", "values": pair} for pair in values]
    return {"kind": "sampling_control", "sampling": sampling, "analysis": analysis, "pairs": pairs}


def theory(*stages, material=MATERIAL):
    return {"kind": "sampling_theory", "material": material, "stages": list(stages)}


def cost(**keys):
    return {"kind": "sampling_cost", "sampling": ONE, **keys}


def paired(*pairs):
    return {"kind": "paired_bias", "pairs": list(pairs)}


def variogram(*values, **keys):
    return {"kind": "variogram", "values": list(values), **keys}


REFUSALS = [
    (duplicates([]), "targets"),
    (duplicates([LETTUCE[0], [[None, None]]]), "targets"),
    (duplicates([[[1, 2], []], [[None], [3, 4]]]), "targets"),
    (duplicates() | {"targets": [{"name": "A", "samples": LETTUCE[0]}] * 2}, "targets.1.name"),
    (duplicates(groups="people"), "groups"),
    (with_row([[1], [1e308]]), "targets.3.samples.1.0"),
    (with_row([[1], [1e-320]]), "targets.3.samples.1.0"),
    (with_row([[1], [True]]), "targets.3.samples.1.0"),
    (with_row([[], [None, -1]], method="log"), "targets.3.samples.1.1"),
    (with_row([[1], [0]], method="relative_range"), "targets.3.samples.1.0"),
    (with_row([[1], [2, -1]], method="relative_range"), "targets.3.samples.1.1"),
    (with_row([[1], [2], [3]], method="range"), "targets.3.samples.2.0"),
    (with_row([[1, None, 2, 3]], method="relative_range"), "targets.3.samples.0.3"),
    (duplicates(method="log", routine=[{"name": "R", "value": 0}]), "routine.0.value"),
    (duplicates(routine=[{"name": "R", "value": 1, "samples": 0}]), "routine.0.samples"),
    (duplicates(bias=BIAS, laboratory=LABORATORY), "laboratory"),
    (duplicates(ZERO_MEAN, bias=BIAS), "bias"),
    (duplicates(ZERO_MEAN, laboratory=LABORATORY), "laboratory"),
    (duplicates(ZERO_MEAN, routine=[{"name": "R", "value": 1}]), "routine"),
    (duplicates(coverage={"factor": 1e308}), "coverage.factor"),
    (duplicates(method="log", coverage={"factor": 1e6}), "method"),
    (duplicates(confidence=95), "confidence"),
    (duplicates(fitness={"max_variance_share": 20}), "fitness.max_variance_share"),
    (control([1]), "pairs.0.values"),
    (control([1, 2, 3]), "pairs.0.values"),
    (control([1, None]), "pairs.0.values.1"),
    (control([1, -1], sampling=RELATIVE, analysis=RELATIVE), "pairs.0.values"),
    (control(sampling={}), "sampling.standard_uncertainty"),
    (control(sampling=ONE | RELATIVE), "sampling.relative_standard_uncertainty"),
    (control(analysis={"standard_uncertainty": -1}), "analysis.standard_uncertainty"),
    (
        control(sampling={"standard_uncertainty": 0}, analysis={"standard_uncertainty": 0}),
        "sampling.standard_uncertainty",
    ),
    (theory(), "stages"),
    (theory(STAGE, material=None), "material"),
    (theory(STAGE | {"lot_mass": 0.5}), "stages.0.sample_mass"),
    (theory(STAGE | {"particle_size": 0}), "stages.0.particle_size"),
    (theory({"name": "S", "sample_mass": 1}), "stages.0.particle_size"),
    (theory({"name": "S", "sample_mass": 1, "critical_particles": 9}), "stages.0.sample_mass"),
    (theory({"name": "S", "critical_particles": 0}), "stages.0.critical_particles"),
    (theory(STAGE, material=MATERIAL | {"particle_concentration": 1e-3}), "material.concentration"),
    (
        theory(STAGE, material=MATERIAL | {"particle_concentration": 1.1}),
        "material.particle_concentration",
    ),
    (cost(max_cost=0), "max_cost"),
    (cost(analysis={"standard_uncertainty": 0}), "analysis.standard_uncertainty"),
    (cost(max_cost=1, decision={"consequence_cost": 1, "distance": 1}), "decision"),
    (paired(*PAIRS[:2]), "pairs"),
    (paired(*[PAIRS[0]] * 3), "pairs"),
    (
        paired(PAIRS[0] | UNCERTAIN, PAIRS[1] | UNCERTAIN, PAIRS[2] | ONE),
        "pairs.2.reference_standard_uncertainty",
    ),
    (paired(*PAIRS[:2], PAIRS[2] | {"standard_uncertainty": 0}), "pairs.2.standard_uncertainty"),
    (variogram(1, 2, 3), "values"),
    (variogram(0.1, 0.2, -0.3, 0), "values"),
    (variogram(1, 2, 3, 4, masses=[1, 1, 1]), "masses"),
    (variogram(1, 2, 3, 4, masses=[1, 1, 0, 1]), "masses.2"),
    (variogram(*[1.0] * (limits.TABLE_ROWS + 1)), "values"),
]


@pytest.mark.parametrize(("document", "path"), REFUSALS, ids=[path for _, path in REFUSALS])
def test_refusal_names_the_place(document, path):
    assert refused_at(document) == [path]


def test_many_bad_cells_give_a_bounded_list():
    assert len(refused_at(duplicates([[[0, 0], [0, 0]]] * 500, method="log"))) == 100
