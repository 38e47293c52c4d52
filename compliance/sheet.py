"""A report's fields as typed. A chosen record is its id, as text."""

from collections.abc import Iterator

from pydantic import ConfigDict, Field

from compliance.content import Pin, SampleInput
from guardband.json_text import content_hash
from lab import sheets


class RowSheet(sheets.Row):
    model_config = ConfigDict(serialize_by_alias=True, validate_by_name=True)

    method: str = ""
    entries: dict[str, str] = {}
    limit: str = ""
    rule: str = ""
    pin: Pin | None = Field(default=None, alias="_pin")
    # The client and method for which a limit was last suggested, so that "no limit" is respected.
    suggested_for: str = Field(default="", alias="_suggested_for")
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


class ItemSheet(sheets.Row):
    description: str = ""
    identifier: str = ""
    condition: str = ""
    rows: list[RowSheet] = Field(default_factory=lambda: [RowSheet()])

    @property
    def label(self) -> str:
        names = (" ".join(text.split())[:200] for text in (self.description, self.identifier))
        return ", ".join(filter(None, names))


class ReportSheet(sheets.Sheet):
    client: str = ""
    received_on: str = ""
    tested_from: str = ""
    tested_to: str = ""
    place: str = ""
    sampled_by: str = "client"
    remarks: str = ""
    # Pasted cells that have not been made into items yet.
    batch: str = ""
    items: list[ItemSheet] = Field(default_factory=lambda: [ItemSheet()])

    def placed_rows(self) -> Iterator[tuple[str, RowSheet]]:
        for item in self.items:
            for row in item.rows:
                yield f"items.{item.key}.rows.{row.key}", row

    @property
    def size(self) -> int:
        """In rows; an item without any counts as one."""
        return sum(len(item.rows) or 1 for item in self.items)
