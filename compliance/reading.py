"""Reading a report's sheet: its results so far, what is wrong or blank, and its frozen content."""

from dataclasses import dataclass, field
from datetime import date
from itertools import combinations
from typing import get_args

from django.utils.translation import gettext as _

from compliance.batch import read_batch
from compliance.catalogue import Catalogue
from compliance.content import Addressee, Content, Issuer, Item, Line, Sampler
from compliance.dates import read_date
from compliance.editing import too_many_rows
from compliance.rows import RowReader
from compliance.sheet import ItemSheet, ReportSheet
from guardband import __version__, limits
from guardband.documents import Json
from guardband.errors import DocumentError, Problem
from lab.models import Laboratory, Person
from lab.sheets import Findings

LONGEST_LINE = 500
LONGEST_REMARKS = 10_000
DATES = ("received_on", "tested_from", "tested_to")


@dataclass
class Reading:
    """`lines` has the result of each row that has one, by the row's key."""

    sheet: ReportSheet
    catalogue: Catalogue
    findings: Findings = field(default_factory=Findings)
    dates: dict[str, date] = field(default_factory=dict)
    lines: dict[str, Line] = field(default_factory=dict)

    def problems(self, found: dict[str, str]) -> list[Problem]:
        """Findings, with the paths that the API has for their fields."""
        paths = {}
        for at, item in enumerate(self.sheet.items):
            paths[f"items.{item.key}"] = f"items.{at}"
            for index, row in enumerate(item.rows):
                place, path = f"items.{item.key}.rows.{row.key}", f"items.{at}.rows.{index}"
                paths[place] = path
                for key, each in row.inputs().items():
                    paths[f"{place}.entries.{key}"] = f"{path}.inputs.{each.symbol}"

        def path_of(name: str) -> str:
            parent, _dot, last = name.rpartition(".")
            return paths.get(name) or (f"{paths[parent]}.{last}" if parent else name)

        return [Problem(path_of(name), message) for name, message in found.items()]

    def obstacles(self) -> list[Problem]:
        """All that stands in the way of submitting."""
        needed = {at: _("Still needed: %s.") % what for at, what in self.findings.missing.items()}
        return self.problems(self.findings.errors | needed)

    def content(self, preparer: Person) -> Content:
        if self.findings:
            raise DocumentError(self.obstacles())
        sheet, client = self.sheet, self.catalogue.clients[self.sheet.client]
        return Content(
            laboratory=Issuer.model_validate(Laboratory.get(), from_attributes=True),
            client=Addressee.model_validate(client, from_attributes=True),
            received_on=self.dates.get("received_on"),
            tested_from=self.dates["tested_from"],
            tested_to=self.dates.get("tested_to"),
            place=sheet.place.strip(),
            sampled_by="client" if sheet.sampled_by == "client" else "laboratory",
            remarks=sheet.remarks.strip(),
            items=[
                Item(
                    description=item.description.strip(),
                    identifier=item.identifier.strip(),
                    condition=item.condition.strip(),
                    lines=[self.lines[row.key] for row in item.rows],
                )
                for item in sheet.items
            ],
            prepared_by=preparer.signature,
            software_version=__version__,
        )


def read(sheet: Json, catalogue: Catalogue | None = None) -> Reading:
    reading = Reading(ReportSheet.model_validate(sheet), catalogue or Catalogue())
    _read_heading(reading)
    _read_dates(reading)
    for number, item in enumerate(reading.sheet.items, 1):
        _read_item(reading, item, number)
    _read_batch(reading)
    return reading


def _read_batch(reading: Reading) -> None:
    """A report is never submitted with samples left behind in the box."""
    sheet = reading.sheet
    if reading.findings.read("batch", sheet.batch, lambda _text: read_batch(sheet)):
        reading.findings.missing["batch"] = _("Add the pasted samples, or empty their box")


def _read_heading(reading: Reading) -> None:
    sheet, findings = reading.sheet, reading.findings
    if sheet.client not in reading.catalogue.clients:
        findings.missing["client"] = _("Client")
    if sheet.sampled_by not in get_args(Sampler):
        findings.missing["sampled_by"] = _("Sampled by")
    if not sheet.items:
        findings.missing["items"] = _("An item")
    if sheet.size > limits.REPORT_ROWS:
        findings.errors["items"] = too_many_rows()
    _check_text(findings, "place", sheet.place)
    _check_text(findings, "remarks", sheet.remarks, longest=LONGEST_REMARKS)


def _read_dates(reading: Reading) -> None:
    findings = reading.findings
    for name in DATES:
        needed = _("Date of testing") if name == "tested_from" else ""
        if day := findings.read(name, getattr(reading.sheet, name), read_date, needed):
            reading.dates[name] = day
    for (earlier, first), (later, second) in combinations(reading.dates.items(), 2):
        if second < first and earlier == "received_on":
            findings.errors[later] = _("This is before the items were received.")
        elif second < first:
            findings.errors[later] = _("This is before testing began.")


def _read_item(reading: Reading, item: ItemSheet, number: int) -> None:
    findings, place, name = reading.findings, f"items.{item.key}", _("Item %d") % number
    _check_text(findings, f"{place}.description", item.description, _("%s: description") % name)
    _check_text(findings, f"{place}.identifier", item.identifier, _("%s: identifier") % name)
    _check_text(findings, f"{place}.condition", item.condition)
    if not item.rows:
        findings.missing[f"{place}.rows"] = _("%s: a result") % name
    for position, row in enumerate(item.rows, 1):
        label = f"{name}, {row.pin.measurand if row.pin else _('result %d') % position}"
        at, sheet = f"{place}.rows.{row.key}", reading.sheet
        reader = RowReader(
            row, at, label, sheet.client, sheet.sampled_by, reading.catalogue, findings
        )
        if line := reader.read():
            reading.lines[row.key] = line


def _check_text(
    findings: Findings, name: str, text: str, needed: str = "", longest: int = LONGEST_LINE
) -> None:
    if needed and not text.strip():
        findings.missing[name] = needed
    elif len(text) > longest:
        findings.errors[name] = _("This is over the limit of %s characters.") % f"{longest:,}"
