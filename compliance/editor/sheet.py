"""A report's fields as typed. A chosen record is its id, as text."""

from collections.abc import Iterator

from pydantic import BaseModel, Field

from compliance.content import Pin, SampleInput
from guardband.json_text import content_hash
from lab import sheets

# In place of a method's id, for a result that another laboratory measured.
OUTSIDE = "outside"
# In place of a client's id, while one who is not on record yet is being typed.
NEW_CLIENT = "new"


class MeasurementSheet(sheets.Row):
    """One measurement by one of the laboratory's methods."""

    method: str = ""
    entries: dict[str, str] = {}
    pin: Pin | None = Field(default=None, alias="_pin")
    # What had been typed for inputs that an update of the method changed.
    displaced: str = Field(default="", alias="_displaced")

    def take(self, pin: Pin | None) -> None:
        """Texts typed under an earlier pin stay in the row, and show again if it comes back."""
        self.pin, self.displaced = pin, ""
        for key in self.inputs():
            self.entries.setdefault(key, "")

    def inputs(self) -> dict[str, SampleInput]:
        """By their keys in `entries`. Another method, unit or meaning gives another key."""
        if not self.pin:
            return {}
        return {
            f"e{content_hash([self.pin.method, each.model_dump()])[:12]}": each
            for each in self.pin.inputs
        }


class OutsideSheet(BaseModel):
    """A result as an outside provider stated it. The last two are for a calibration."""

    provider: str = ""
    report: str = ""
    measurand: str = ""
    method: str = ""
    value: str = ""
    unit: str = ""
    uncertainty: str = ""
    uncertainty_in: str = "unit"
    coverage_factor: str = ""
    reference: str = ""
    indication: str = ""


class RowSheet(MeasurementSheet):
    limit: str = ""
    rule: str = ""
    uses_client_data: str = ""
    # Only a row that was once an outside provider's has it, since every row is sent and stored.
    outside: OutsideSheet | None = None
    # At most one: the measurement that decides when the first leaves the outcome open.
    second: list[MeasurementSheet] = []
    # These are for a point of a calibration. `resolutions` is kept like `entries`: what is typed
    # for one method and unit is not read in another. `step` is the key that is in use, if any.
    state: str = "as_found"
    point: str = ""
    resolutions: dict[str, str] = {}
    step: str = Field(default="", alias="_step")
    # The limit, rule and point that went with each method that the row has left.
    earlier: dict[str, dict[str, str]] = Field(default={}, alias="_earlier")
    # The client and method for which a limit was last suggested, so that "no limit" is respected.
    suggested_for: str = Field(default="", alias="_suggested_for")
    # In place of a method: the key of one of the quantities of the item's gas analysis.
    quantity: str = Field(default="", alias="_quantity")

    @property
    def resolution(self) -> str:
        return self.resolutions.get(self.step, "")

    def take_step(self, unit: str | None) -> None:
        """`unit` is that of the study's resolution, or None if it has none to replace."""
        self.step = "" if unit is None else f"{self._of_method}{content_hash(unit)[:12]}"
        if self.step:
            self.resolutions.setdefault(self.step, "")

    @property
    def displaced_resolution(self) -> str:
        """What was typed while this method had its resolution in another unit."""
        texts = (text for key, text in self.resolutions.items() if key.startswith(self._of_method))
        return "" if self.resolution.strip() else next(filter(str.strip, texts), "")

    @property
    def _of_method(self) -> str:
        return f"m{self.pin.method if self.pin else ''}u"

    @property
    def measurand(self) -> str:
        if self.method == OUTSIDE and self.outside:
            return " ".join(self.outside.measurand.split())[:200]
        return self.pin.measurand if self.pin else ""


class GasSheet(BaseModel):
    """An item's gas analysis, and what it is judged by."""

    model_config = sheets.Row.model_config

    analysis: str = ""
    specification: str = ""
    rule: str = ""
    # The three above as the item's rows last followed them, and the quantities then on offer.
    followed: dict[str, str] = Field(default={}, alias="_followed")
    offered: list[str] = Field(default=[], alias="_offered")


class ItemSheet(sheets.Row):
    description: str = ""
    identifier: str = ""
    condition: str = ""
    adjustment: str = ""
    gas: GasSheet | None = None
    rows: list[RowSheet] = Field(default_factory=lambda: [RowSheet()])

    @property
    def label(self) -> str:
        names = (" ".join(text.split())[:200] for text in (self.description, self.identifier))
        return ", ".join(filter(None, names))


class StandardSheet(sheets.Row):
    equipment: str = ""


class ReportSheet(sheets.Sheet):
    # Set when the report is made, like the id of the report that it amends.
    type: str = Field(default="test", alias="_type")
    amends: int | None = Field(default=None, alias="_amends")
    amendment_reason: str = ""

    client: str = ""
    new_client_name: str = ""
    new_client_address: str = ""
    client_reference: str = ""
    received_on: str = ""
    tested_from: str = ""
    tested_to: str = ""
    place: str = ""

    sampled_by: str = "client"
    sampled_on: str = ""
    sampling_place: str = ""
    sampling_plan: str = ""
    sampling_conditions: str = ""
    sampling_picture: str = Field(default="", alias="_sampling_picture")

    conditions: str = ""
    deviations: str = ""
    client_data: str = ""
    opinion: str = ""
    opinion_basis: str = ""
    remarks: str = ""
    omission_reason: str = ""

    standards: list[StandardSheet] = []
    traceability: str = ""
    recalibrate_by: str = ""
    recalibration_agreed: str = ""

    # Pasted cells that have not been made into items yet.
    batch: str = ""
    items: list[ItemSheet] = Field(default_factory=lambda: [ItemSheet()])

    @property
    def is_calibration(self) -> bool:
        return self.type == "calibration"

    @property
    def has_more_to_print(self) -> bool:
        texts = [self.deviations, self.client_data, self.opinion, self.remarks, self.recalibrate_by]
        return any(texts) or bool(self.conditions and not self.is_calibration)

    def placed_rows(self) -> Iterator[tuple[str, RowSheet]]:
        for item in self.items:
            for row in item.rows:
                yield f"items.{item.key}.rows.{row.key}", row

    def placed_measurements(self) -> Iterator[tuple[str, MeasurementSheet]]:
        """The rows, and their second measurements."""
        for place, row in self.placed_rows():
            yield place, row
            yield from ((f"{place}.second.{each.key}", each) for each in row.second)

    @property
    def size(self) -> int:
        """In rows; an item without any counts as one."""
        return sum(len(item.rows) or 1 for item in self.items)
