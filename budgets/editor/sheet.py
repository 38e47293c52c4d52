"""The budget editor's fields, as typed. A ticked box holds "on"; percentages are per cent."""

from pydantic import Field

from guardband.documents import Json
from lab.offers import Offer
from lab.sheets import Row, Sheet

ON = "on"
RELATIVE, OTHER_UNIT = "relative", "other"
VALUE, READINGS, FORMULA = "value", "readings", "formula"
SPECIFICATION_TERMS = (
    *("reading_percent", "full_scale_percent", "full_scale"),
    *("digits", "resolution", "constant"),
)


class ComponentRow(Row):
    """`basis` is blank for the input's own unit, or else RELATIVE or OTHER_UNIT."""

    name: str = ""
    stated_as: str = "standard"
    size: str = ""
    basis: str = ""
    unit: str = ""
    coverage_factor: str = ""
    coverage_probability: str = ""
    count: str = ""
    beta: str = ""
    limit_half_width: str = ""
    reading_percent: str = ""
    full_scale_percent: str = ""
    full_scale: str = ""
    digits: str = ""
    resolution: str = ""
    constant: str = ""
    distribution: str = ""
    dof: str = ""
    reliability: str = ""
    overlaps: str = ""
    description: str = ""
    # The catalogue's figure, to remind the user for as long as it stands.
    typical: str = Field(default="", alias="_typical")
    link: Offer | None = Field(default=None, alias="_link")

    @property
    def is_blank(self) -> bool:
        typed = self.model_dump(exclude={"key", "stated_as", "basis", "distribution", "link"})
        return not any(text.strip() for text in typed.values())


class SourceRow(Row):
    name: str = ""
    status: str = "open"
    covered_by: str = ""
    reason: str = ""


class PooledRow(Row):
    standard_deviation: str = ""
    dof: str = ""


class InputRow(Row):
    symbol: str = Field(alias="_symbol")
    given_as: str = VALUE
    description: str = ""
    value: str = ""
    readings: str = ""
    formula: str = ""
    unit: str = ""
    mean_of: str = ""
    pooled: list[PooledRow] = []
    components: list[ComponentRow] = []
    sources: list[SourceRow] = []

    @property
    def is_blank(self) -> bool:
        texts = self.description + self.value + self.readings + self.formula + self.unit
        has_rows = self.pooled or self.sources or not all(row.is_blank for row in self.components)
        return not texts.strip() and not has_rows


class MeasurandRow(Row):
    """A name with an equation. If its equation goes, the row lies dormant in case it returns."""

    symbol: str = Field(alias="_symbol")
    is_defined: bool = Field(default=True, alias="_is_defined")
    is_final: bool = Field(default=True, alias="_is_final")
    reported: str = ON
    description: str = ""
    unit: str = ""
    cmc_constant: str = ""
    cmc_relative: str = ""
    cmc_of: str = ""
    cmc_quadrature: str = ""


class MemberRow(Row):
    symbol: str = ""


class CorrelationRow(Row):
    between: list[MemberRow] = Field(default_factory=lambda: [MemberRow(), MemberRow()])
    given_as: str = "coefficient"
    coefficient: str = ""
    description: str = ""


class WeightRow(Row):
    symbol: str = ""
    value: str = ""
    half_width: str = ""


class ColumnRow(Row):
    """`part` is VALUE, READINGS, or the key of the component whose size the column holds."""

    input: str = Field(alias="_input")
    part: str = Field(alias="_part")


class PointRow(Row):
    """`cells` go by column key. `extra` holds what a document gave that no column can show."""

    name: str = ""
    cells: dict[str, str] = {}
    extra: Json = Field(default={}, alias="_extra")


class BudgetSheet(Sheet):
    title: str = ""
    description: str = ""
    model: str = ""
    measurands: list[MeasurandRow] = []
    inputs: list[InputRow] = []
    correlations: list[CorrelationRow] = []
    atomic_weights: list[WeightRow] = []
    columns: list[ColumnRow] = []
    points: list[PointRow] = []
    new_column: str = ""

    coverage_by: str = "factor"
    coverage_factor: str = "2"
    coverage_probability: str = "95"
    coverage_distribution: str = ""
    rounding_digits: str = "2"
    rounding_mode: str = "nearest"
    check_units: str = ON

    simulate: str = ""
    trials: str = ""
    seed: str = "1"
    simulation_digits: str = "2"
    adaptive: str = ""

    @property
    def equations(self) -> list[str]:
        return [line.strip() for line in self.model.splitlines() if line.strip()]
