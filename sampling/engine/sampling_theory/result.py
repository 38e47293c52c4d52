"""The result of a prediction by Gy's sampling theory. A key that does not apply is null."""

from guardband.documents import Output
from guardband.fields import StatedResult


class StageResult(Output):
    name: str
    liberation_factor: float | None
    sampling_constant: float | None
    relative_standard_uncertainty: float
    variance_share: float | None
    required_sample_mass: float | None
    required_particle_size: float | None
    required_critical_particles: float | None


class RelativeComponent(Output):
    relative_standard_uncertainty: float
    relative_expanded_uncertainty: float
    variance_share: float | None


class TheoryResult(StatedResult):
    constitution_factor: float | None
    stages: list[StageResult]
    sampling: RelativeComponent
    analysis: RelativeComponent
    measurement: RelativeComponent
    coverage_factor: float
