"""A report as a whole."""

from datetime import date
from typing import Literal

from compliance.content.base import Frozen
from compliance.content.gas import GasAnalysis
from compliance.content.lines import Line
from compliance.content.results import Standard

Sampler = Literal["client", "laboratory"]
ReportType = Literal["test", "calibration"]


class Item(Frozen):
    description: str
    identifier: str
    condition: str
    lines: list[Line]
    adjustment: str = ""
    gas: GasAnalysis | None = None


class Issuer(Frozen):
    """`logo_id` is the hash by which the picture is kept."""

    name: str
    address: str
    accreditation: str
    is_example: bool
    country: str = ""
    decimal_mark: Literal[".", ","] = "."
    logo_id: str | None = None


class Addressee(Frozen):
    id: int
    name: str
    address: str
    contact: str

    @property
    def lines(self) -> list[str]:
        return [self.name, *self.address.splitlines(), self.contact]


class SamplingDetails(Frozen):
    """ISO/IEC 17025, 7.8.5. `picture` is the hash of a sketch or photograph."""

    day: date | None
    place: str
    plan: str
    conditions: str
    picture: str


class Opinion(Frozen):
    """It is given in the approver's name. Its `basis` is on record, and is not printed."""

    text: str
    basis: str


class Change(Frozen):
    """`before` is empty for something new, and `after` for something removed."""

    subject: str
    before: str
    after: str
    # Whether the two are calculated figures, and not people's words.
    are_figures: bool = False


class Amendment(Frozen):
    """The report that this one replaces. `changed_results` has numbers in this one's table."""

    report: int
    number: str
    day: date
    reason: str
    changes: list[Change]
    changed_results: list[int]


class Content(Frozen):
    """`omissions` has what was left out for the `omission_reason`. Neither is printed."""

    format: Literal[1] = 1
    type: ReportType = "test"
    laboratory: Issuer
    client: Addressee
    received_on: date | None
    tested_from: date
    tested_to: date | None
    place: str
    sampled_by: Sampler
    remarks: str
    items: list[Item]
    prepared_by: str
    software_version: str
    client_reference: str = ""
    sampling: SamplingDetails | None = None
    conditions: str = ""
    deviations: str = ""
    client_data: str = ""
    opinion: Opinion | None = None
    standards: list[Standard] = []
    traceability: str = ""
    recalibrate_by: date | None = None
    amendment: Amendment | None = None
    omissions: list[str] = []
    omission_reason: str = ""

    @property
    def lines(self) -> list[Line]:
        return [line for item in self.items for line in item.lines]

    @property
    def includes_sampling(self) -> bool:
        return any(line.includes_sampling for line in self.lines)

    @property
    def outside_share(self) -> Literal["none", "some", "all"]:
        """How many of the results are from outside providers."""
        marks = [bool(line.outside) for line in self.lines]
        return "all" if all(marks) else "some" if any(marks) else "none"

    @property
    def is_calibration(self) -> bool:
        return self.type == "calibration"
