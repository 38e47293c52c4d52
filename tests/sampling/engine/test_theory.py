import pytest

from guardband import evaluate
from tests.reference import codes

MATERIAL = {"concentration": 0.01, "particle_density": 2, "matrix_density": 1}
STAGE = {"name": "S", "lot_mass": 100, "sample_mass": 10, "particle_size": 0.1}
TARGET = {"target_relative_standard_uncertainty": 0.01}


def predicted(*stages, material=MATERIAL):
    return evaluate({"kind": "sampling_theory", "material": material, "stages": list(stages)})


def test_required_mass_or_size_gives_the_uncertainty_wanted():
    (stage,) = predicted(STAGE | TARGET)["stages"]
    for key in ("sample_mass", "particle_size"):
        again = predicted(STAGE | {key: stage[f"required_{key}"]})
        assert again["sampling"]["relative_standard_uncertainty"] == pytest.approx(0.01)


def test_taking_the_whole_lot_has_no_error_at_any_particle_size():
    (stage,) = predicted(STAGE | TARGET | {"sample_mass": 100})["stages"]
    assert stage["relative_standard_uncertainty"] == 0
    assert (stage["required_particle_size"], stage["variance_share"]) == (None, None)


def test_pure_material_needs_no_particular_mass():
    (stage,) = predicted(STAGE | TARGET, material=MATERIAL | {"concentration": 1})["stages"]
    assert (stage["relative_standard_uncertainty"], stage["required_sample_mass"]) == (0, None)


def test_measured_constants_and_counts_need_no_material():
    counted = {"name": "C", "critical_particles": 400} | TARGET
    result = predicted(STAGE | {"sampling_constant": 5}, counted, material=None)
    variance = 5 * 0.001 * (1 / 10 - 1 / 100) + 1 / 400
    assert result["measurement"]["relative_standard_uncertainty"] == pytest.approx(variance**0.5)
    assert result["stages"][1]["required_critical_particles"] == pytest.approx(10_000)
    assert result["constitution_factor"] is None


def test_mass_chain_is_followed_across_a_counted_stage():
    assert "mass_chain" in codes(predicted(STAGE, {"name": "C", "critical_particles": 9}, STAGE))
