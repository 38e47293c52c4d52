"""Reading a report's sheet: its results so far, what is wrong or blank, and its frozen content."""

from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from compliance.content import Addressee, Content, GasAnalysis, Issuer, Item, Line
from compliance.display import changes
from compliance.editor import point_batch, traceability
from compliance.editor.batch import read_batch
from compliance.editor.catalogue import Catalogue
from compliance.editor.editing import too_many_rows
from compliance.editor.noting import LONGEST_TEXT, Part
from compliance.editor.particulars import Particulars
from compliance.editor.sheet import ItemSheet, ReportSheet
from compliance.models import DecisionRule, Report
from compliance.results.distributions import MOST_SIMULATED_ROWS
from compliance.results.gas import reading as gas_reading
from compliance.results.gas.source import GasSource
from compliance.results.rows import RowReader
from guardband import __version__, limits
from guardband.documents import Json
from guardband.errors import DocumentError, Problem
from lab.models import Laboratory, Person
from lab.sheets import Findings


@dataclass
class Reading:
    """`lines` has the result of each row that has one, by the row's key, and `gases` each
    item's analysis, by the item's.

    `fields` has keys of the frozen content, and `omissions` the gaps that a reason can excuse.
    """

    sheet: ReportSheet
    catalogue: Catalogue
    findings: Findings = field(default_factory=Findings)
    lines: dict[str, Line] = field(default_factory=dict)
    gases: dict[str, GasAnalysis] = field(default_factory=dict)
    fields: Json = field(default_factory=dict)
    omissions: dict[str, str] = field(default_factory=dict)

    def problems(self, found: dict[str, str]) -> list[Problem]:
        """Findings, with the paths that the API has for their fields."""
        paths = self._paths()

        def path_of(name: str) -> str:
            parent, _dot, last = name.rpartition(".")
            return paths.get(name) or (f"{path_of(parent)}.{last}" if parent else name)

        return [Problem(path_of(name), message) for name, message in found.items()]

    def _paths(self) -> dict[str, str]:
        sheet = self.sheet
        paths = {f"standards.{it.key}.equipment": "standards" for it in sheet.standards}
        for at, item in enumerate(sheet.items):
            paths[f"items.{item.key}"] = f"items.{at}"
            for index, row in enumerate(item.rows):
                place, path = f"items.{item.key}.rows.{row.key}", f"items.{at}.rows.{index}"
                paths[place] = path
                paths[f"{place}.resolutions.{row.step}"] = f"{path}.resolution"
                paths |= {f"{place}.second.{it.key}": f"{path}.second" for it in row.second}
        for place, measurement in sheet.placed_measurements():
            for key, each in measurement.inputs().items():
                paths[f"{place}.entries.{key}"] = f"{paths[place]}.inputs.{each.symbol}"
        return paths

    def obstacles(self) -> list[Problem]:
        """All that stands in the way of submitting."""
        needed = {at: _("Still needed: %s.") % what for at, what in self.findings.missing.items()}
        return self.problems(self.findings.errors | needed)

    def content(self, preparer: Person) -> Content:
        if self.findings:
            raise DocumentError(self.obstacles())
        return self.unsigned().model_copy(update={"prepared_by": preparer.signature})

    def unsigned(self) -> Content:
        """The content of a sheet that has no findings."""
        sheet, client = self.sheet, self.catalogue.clients[self.sheet.client]
        return Content(
            type="calibration" if sheet.is_calibration else "test",
            laboratory=Issuer.model_validate(Laboratory.get(), from_attributes=True),
            client=Addressee.model_validate(client, from_attributes=True),
            items=[
                Item(
                    description=item.description.strip(),
                    identifier=item.identifier.strip(),
                    condition=item.condition.strip(),
                    adjustment=item.adjustment.strip(),
                    gas=self.gases.get(item.key),
                    lines=[self.lines[row.key] for row in item.rows],
                )
                for item in sheet.items
            ],
            prepared_by="",
            software_version=__version__,
            **self.fields,
        )


def read(sheet: Json, catalogue: Catalogue | None = None) -> Reading:
    reading = Reading(ReportSheet.model_validate(sheet), catalogue or Catalogue())
    whole = Part(reading.findings)
    particulars = Particulars(reading.sheet, whole, reading.catalogue)
    particulars.read()
    reading.fields, reading.omissions = particulars.fields, particulars.omissions
    if _check_size(reading, whole):
        for number, item in enumerate(reading.sheet.items, 1):
            _read_item(reading, item, whole.within(f"items.{item.key}", _("Item %d") % number))
    if reading.sheet.is_calibration:
        days = [day for name, day in particulars.dates.items() if name.startswith("tested")]
        reading.fields |= traceability.read(reading.sheet, whole, reading.catalogue, days)
    _read_batch(reading)
    if reading.sheet.amends:
        _read_amendment(reading, whole, Report.objects.get(pk=reading.sheet.amends))
    return reading


def _check_size(reading: Reading, whole: Part) -> bool:
    """Whether the rows can be worked out in good time."""
    sheet, rules = reading.sheet, reading.catalogue.rules
    if not sheet.items:
        whole.need("items", _("An item"))
    if sheet.size > limits.REPORT_ROWS:
        whole.refuse("items", too_many_rows())
    chosen = (rules.get(row.rule) for _place, row in sheet.placed_rows() if row.limit)
    simulated = (
        it for it in chosen if it and it.distribution == DecisionRule.Distribution.MONTE_CARLO
    )
    if sum(1 for _rule in simulated) > MOST_SIMULATED_ROWS:
        message = _("A report has a limit of %d results with a Monte Carlo rule. Split it.")
        whole.refuse("items", message % MOST_SIMULATED_ROWS)
        return False
    return True


def _read_batch(reading: Reading) -> None:
    """A report is never submitted with cells left behind in the box."""
    sheet = reading.sheet
    reader = point_batch.read_points if sheet.is_calibration else read_batch
    if reading.findings.read("batch", sheet.batch, lambda _text: len(reader(sheet))):
        needed = _("Add the pasted samples, or empty their box")
        if sheet.is_calibration:
            needed = _("Add the pasted points, or empty their box")
        reading.findings.missing["batch"] = needed


def _read_item(reading: Reading, item: ItemSheet, part: Part) -> None:
    is_adjusted = reading.sheet.is_calibration and any(it.state == "as_left" for it in item.rows)
    part.text("description", item.description, _("description"))
    part.text("identifier", item.identifier, _("identifier"))
    part.text("condition", item.condition)
    part.text("adjustment", item.adjustment, _("what was adjusted or repaired") * is_adjusted)
    gas = _read_gas(reading, item, part) if item.gas else None
    if not item.rows and (gas or not item.gas):
        part.need("rows", _("a result"))
    for position, row in enumerate(item.rows, 1):
        name = row.measurand or _("result %d") % position
        if reading.sheet.is_calibration:
            name = _("point %d") % position
        elif gas and (quantity := gas.quantities.get(row.quantity)):
            name = gas.described(quantity).label
        own = part.within(f"rows.{row.key}", name)
        if line := RowReader(row, own, reading.sheet, reading.catalogue, gas).read():
            reading.lines[row.key] = line


def _read_gas(reading: Reading, item: ItemSheet, part: Part) -> GasSource | None:
    if source := gas_reading.read_source(item, part, reading.sheet, reading.catalogue):
        gas_reading.check_day(source, Part(reading.findings), reading.fields)
        reading.gases[item.key] = gas_reading.frozen(source, item, reading.catalogue)
    return source


def _read_amendment(reading: Reading, whole: Part, original: Report) -> None:
    sheet = reading.sheet
    needed = _("The reason for the amendment")
    reason = whole.text("amendment_reason", sheet.amendment_reason, needed, LONGEST_TEXT)
    if sheet.client != str(original.client_id):
        message = _("An amendment goes to the same client. For another, withdraw and write anew.")
        whole.refuse("client", message)
    if reading.findings:
        return
    reading.fields["amendment"] = amendment = changes.amendment(
        original, sheet, reading.unsigned(), reason
    )
    if not amendment.changes:
        whole.need("items", _("A change: nothing differs from report %s yet") % original.number)
