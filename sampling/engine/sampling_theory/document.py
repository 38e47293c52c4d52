"""The document of a prediction by Gy's sampling theory, in g, cm and g/cm³."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from guardband import limits
from guardband.documents import Document, Name, Part
from guardband.errors import DocumentError, Problem
from guardband.fields import Fraction, Size, SizeOrZero
from guardband.hints import Shown, gettext_noop

HEAVY_STAGES = 40_000


class Material(Part):
    concentration: Annotated[
        Fraction,
        Shown(
            gettext_noop("Analyte in the lot"),
            gettext_noop("By mass. 1 mg/kg is 0.0001 %."),
            percent=True,
        ),
    ]
    particle_concentration: Annotated[
        Fraction,
        Shown(
            gettext_noop("Analyte in the particles that carry it"),
            gettext_noop("By mass. 100 % if they are pure analyte."),
            percent=True,
        ),
    ] = 1.0
    particle_density: Annotated[
        Size, Shown(gettext_noop("Density of those particles"), unit="g/cm³")
    ]
    matrix_density: Annotated[Size, Shown(gettext_noop("Density of the matrix"), unit="g/cm³")]
    shape_factor: Annotated[
        Size,
        Shown(
            gettext_noop("Shape factor"),
            gettext_noop("1 for cubes, 0.5 for most grains, 0.1 for flakes."),
            rare=True,
        ),
    ] = 0.5
    liberation_size: Annotated[
        Size | None,
        Shown(
            gettext_noop("Liberation size"),
            gettext_noop("The size at which the analyte's grains come free. Blank if they are."),
            unit="cm",
            rare=True,
        ),
    ] = None
    liberation_exponent: Annotated[
        Size,
        Field(le=3),
        Shown(gettext_noop("Liberation exponent"), gettext_noop("Usually 0.5 to 1.5."), rare=True),
    ] = 0.5

    @model_validator(mode="after")
    def _is_no_richer_than_its_particles(self) -> Self:
        if self.concentration > self.particle_concentration:
            raise DocumentError.at(
                "concentration",
                message="The lot cannot be richer in analyte than the particles that carry it.",
            )
        return self


class Stage(Part):
    name: Annotated[Name, Shown(gettext_noop("Stage"))]
    lot_mass: Annotated[
        Size | None,
        Shown(
            gettext_noop("Mass sampled from"),
            gettext_noop("Blank if it is far larger than the sample."),
            unit="g",
        ),
    ] = None
    sample_mass: Annotated[Size | None, Shown(gettext_noop("Mass taken"), unit="g")] = None
    particle_size: Annotated[
        Size | None,
        Shown(
            gettext_noop("Particle size"),
            gettext_noop("The sieve opening that passes 95 % of the material. 1 mm is 0.1 cm."),
            unit="cm",
        ),
    ] = None
    size_factor: Annotated[
        Size,
        Shown(
            gettext_noop("Size distribution factor"),
            gettext_noop("0.25 for a wide spread of sizes, 1 if all particles are alike."),
        ),
    ] = 0.25
    target_relative_standard_uncertainty: Annotated[
        Size | None,
        Shown(
            gettext_noop("Standard uncertainty wanted"),
            gettext_noop("To find the mass or the particle size that would give it."),
            percent=True,
            rare=True,
        ),
    ] = None
    sampling_constant: Annotated[
        Size | None,
        Shown(
            gettext_noop("Measured sampling constant"),
            gettext_noop("Used in place of the material's properties."),
            unit="g/cm³",
            rare=True,
        ),
    ] = None
    critical_particles: Annotated[
        Size | None,
        Shown(
            gettext_noop("Analyte particles expected"),
            gettext_noop("Their number in the sample, in place of masses and sizes."),
            rare=True,
        ),
    ] = None

    @model_validator(mode="after")
    def _is_weighed_or_counted(self) -> Self:
        if self.critical_particles is None:
            keys = [key for key in ("sample_mass", "particle_size") if getattr(self, key) is None]
            message = "This is required, unless the stage gives the number of analyte particles."
        else:
            weighed = ("lot_mass", "sample_mass", "particle_size", "sampling_constant")
            keys = [key for key in weighed if getattr(self, key) is not None]
            message = "Leave this blank when the stage gives the number of analyte particles."
        if keys:
            raise DocumentError(Problem.at(key, message=message) for key in keys)
        if self.lot_mass and self.sample_mass and self.sample_mass > self.lot_mass:
            raise DocumentError.at(
                "sample_mass", message="A sample cannot weigh more than what it is taken from."
            )
        return self


class Analysis(Part):
    relative_standard_uncertainty: Annotated[
        SizeOrZero, Shown(gettext_noop("Standard uncertainty of analysis"), percent=True)
    ] = 0.0


class FixedCoverage(Part):
    """A prediction has no degrees of freedom from which to find a factor."""

    factor: Annotated[
        Size, Shown(gettext_noop("Coverage factor k"), gettext_noop("Usually 2, for about 95 %."))
    ] = 2.0


class TheoryDocument(Document):
    kind: Literal["sampling_theory"] = "sampling_theory"
    material: Annotated[
        Material | None,
        Shown(
            gettext_noop("Material"),
            gettext_noop("Not needed if every stage has a measured constant or a particle count."),
        ),
    ] = None
    stages: Annotated[
        list[Stage],
        Field(max_length=limits.TABLE_ROWS),
        Shown(
            gettext_noop("Stages"),
            gettext_noop(
                "One row for each time a smaller mass is taken, down to the test portion."
            ),
        ),
    ]
    analysis: Annotated[Analysis, Shown(gettext_noop("Analysis"))] = Analysis()
    coverage: Annotated[FixedCoverage, Shown(gettext_noop("Coverage"), rare=True)] = FixedCoverage()

    @model_validator(mode="after")
    def _has_what_its_stages_need(self) -> Self:
        if not self.stages:
            raise DocumentError.at("stages", message="Enter at least one stage of sampling.")
        for stage in self.stages:
            if not (self.material or stage.sampling_constant or stage.critical_particles):
                raise DocumentError.at(
                    "material",
                    message=f"Describe the material, or give stage “{stage.name}” a measured "
                    "sampling constant.",
                )
        return self

    def is_heavy(self) -> bool:
        return len(self.stages) > HEAVY_STAGES
