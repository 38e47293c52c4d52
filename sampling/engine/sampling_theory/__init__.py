"""The engine of `"kind": "sampling_theory"`. The method is set out in docs/sampling-method.md."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from guardband.documents import Caution, Run
from guardband.wording import k_equals, named, per_cent
from sampling.engine.sampling_theory.document import Material, Stage, TheoryDocument
from sampling.engine.sampling_theory.result import RelativeComponent, StageResult, TheoryResult

DOCUMENT = TheoryDocument
RESULT = TheoryResult


def evaluate(document: TheoryDocument, run: Run) -> TheoryResult:
    material, k = document.material, document.coverage.factor
    stages = [_stage(stage, material) for stage in document.stages]
    sampling = math.hypot(*(stage.relative_standard_uncertainty for stage in stages))
    analysis = document.analysis.relative_standard_uncertainty
    measurement = math.hypot(sampling, analysis)

    def share(u: float) -> float | None:
        return (u / measurement) ** 2 if measurement else None

    def component(u: float) -> RelativeComponent:
        return RelativeComponent(
            relative_standard_uncertainty=u,
            relative_expanded_uncertainty=k * u,
            variance_share=share(u),
        )

    for stage in stages:
        stage.variance_share = share(stage.relative_standard_uncertainty)
    run.progress(1)
    return TheoryResult(
        warnings=list(_cautions(document.stages)),
        statement=(
            f"Gy's sampling theory predicts an expanded uncertainty of {per_cent(k * measurement)} "
            f"of the result ({k_equals(k)}), from the fundamental sampling error "
            f"{'and analysis' if analysis else 'alone, without analysis'}. Segregation and "
            "sampling bias are not included."
        ),
        constitution_factor=constitution_factor(material) if material else None,
        stages=stages,
        sampling=component(sampling),
        analysis=component(analysis),
        measurement=component(measurement),
        coverage_factor=k,
    )


def constitution_factor(material: Material) -> float:
    q = material.concentration / material.particle_concentration
    return (1 - q) ** 2 * material.particle_density / q + (1 - q) * material.matrix_density


def liberation_factor(material: Material, particle_size: float) -> float:
    if material.liberation_size is None or particle_size <= material.liberation_size:
        return 1.0
    return math.pow(material.liberation_size / particle_size, material.liberation_exponent)


def _stage(stage: Stage, material: Material | None) -> StageResult:
    """Without its share of the variance, which needs the other stages."""
    if stage.critical_particles is None:
        return _weighed(stage, material)
    target = stage.target_relative_standard_uncertainty
    return StageResult(
        name=stage.name,
        liberation_factor=None,
        sampling_constant=None,
        relative_standard_uncertainty=1 / math.sqrt(stage.critical_particles),
        variance_share=None,
        required_sample_mass=None,
        required_particle_size=None,
        required_critical_particles=1 / target**2 if target else None,
    )


def _weighed(stage: Stage, material: Material | None) -> StageResult:
    size, sample_mass, lot_mass = stage.particle_size, stage.sample_mass, stage.lot_mass or math.inf
    assert size is not None
    assert sample_mass is not None
    liberation, constant = None, stage.sampling_constant
    if constant is None:
        assert material is not None
        liberation = liberation_factor(material, size)
        factors = material.shape_factor * stage.size_factor * liberation
        constant = factors * constitution_factor(material)

    per_mass = 1 / sample_mass - 1 / lot_mass
    required_mass = required_size = None
    if (target := stage.target_relative_standard_uncertainty) and constant:
        # Divided in turn, since the product of these extremes could vanish.
        required_mass = 1 / (target**2 / constant / size**3 + 1 / lot_mass)
        if per_mass:
            required_size = math.cbrt(target**2 / per_mass) / math.cbrt(constant)
    return StageResult(
        name=stage.name,
        liberation_factor=liberation,
        sampling_constant=constant,
        relative_standard_uncertainty=math.sqrt(constant * size**3 * per_mass),
        variance_share=None,
        required_sample_mass=required_mass,
        required_particle_size=required_size,
        required_critical_particles=None,
    )


def _cautions(stages: Sequence[Stage]) -> Iterator[Caution]:
    yield Caution(
        code="fundamental_error_only",
        message="This is the least uncertainty to expect: it leaves out segregation and incorrect "
        "sampling. Check it with duplicate samples.",
    )
    weighed = [stage for stage in stages if stage.sample_mass]
    broken = [
        stage.name
        for previous, stage in pairwise(weighed)
        if stage.lot_mass and previous.sample_mass and stage.lot_mass > previous.sample_mass
    ]
    if broken:
        yield Caution(
            code="mass_chain",
            message=f"At {named(broken)}, the mass sampled from is more than the stage before "
            "took. Check the masses and the order of the stages.",
        )
