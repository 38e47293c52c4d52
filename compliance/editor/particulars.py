"""What a report says besides its results (ISO/IEC 17025, 7.8), and what of that is missing."""

from dataclasses import dataclass, field
from datetime import date
from itertools import combinations
from typing import get_args

from django.utils.translation import gettext as _

from compliance.content import Opinion, Sampler, SamplingDetails
from compliance.dates import any_date, read_date
from compliance.editor.catalogue import Catalogue
from compliance.editor.noting import LONGEST_TEXT, Part
from compliance.editor.sheet import NEW_CLIENT, ReportSheet
from guardband.documents import Json
from guardband.errors import DocumentError
from lab.models import Client, Laboratory
from lab.services.records import as_refusal

DATES = ("received_on", "tested_from", "tested_to")
LINES = ("place", "client_reference")
TEXTS = ("conditions", "deviations", "client_data", "remarks")


def new_client(sheet: ReportSheet, catalogue: Catalogue) -> Json:
    """The fields of the client who is typed into the sheet, if they can be put on record."""
    name, address = " ".join(sheet.new_client_name.split()), sheet.new_client_address.strip()
    if not name:
        raise DocumentError.at("name", message=_("Give the client's name first."))
    if name.casefold() in (it.name.casefold() for it in catalogue.clients.values()):
        message = _("There is a client with this name already. Choose it in the list.")
        raise DocumentError.at("name", message=message)
    with as_refusal():
        Client(name=name, address=address).clean_fields()
    return {"name": name, "address": address}


@dataclass
class Particulars:
    """`fields` has keys of the frozen content. `omissions` are gaps that a reason can excuse."""

    sheet: ReportSheet
    part: Part
    catalogue: Catalogue
    fields: Json = field(default_factory=dict)
    dates: dict[str, date] = field(default_factory=dict)
    omissions: dict[str, str] = field(default_factory=dict)

    def read(self) -> None:
        self._parties()
        self._dates()
        self._texts()
        self._opinion()
        if self.sheet.is_calibration:
            self._recalibration()
        else:
            self._sampling()
        self._excuse()

    def _parties(self) -> None:
        laboratory, advice = Laboratory.get(), _("%s: an administrator adds it in the settings")
        if not laboratory.address.strip():
            self.part.need("laboratory.address", advice % _("The laboratory's address"))
        if self.sheet.is_calibration and not laboratory.country:
            self.part.need("laboratory.country", advice % _("The laboratory's country code"))
        client = self.catalogue.clients.get(self.sheet.client)
        if self.sheet.client == NEW_CLIENT:
            self._new_client()
        elif not client:
            self.part.need("client", _("Client"))
        elif not (client.address.strip() or client.contact.strip()):
            self.omissions["client"] = _("The client's address or contact, on the client's page")

    def _new_client(self) -> None:
        if not self.sheet.new_client_name.strip():
            self.part.need("new_client_name", _("The client's name"))
            return
        with self.part.noting_refusals({it: f"new_client_{it}" for it in ("name", "address")}):
            new_client(self.sheet, self.catalogue)
            self.part.need("add-client", _("Add the new client"))

    def _dates(self) -> None:
        work = _("Date of calibration") if self.sheet.is_calibration else _("Date of testing")
        is_sampled = self.sheet.sampled_by == "laboratory" and not self.sheet.is_calibration
        for name in ("sampled_on", *DATES) if is_sampled else DATES:
            needed = work if name == "tested_from" else ""
            if day := self.part.read(name, getattr(self.sheet, name), read_date, needed):
                self.dates[name] = day
        too_early = {
            "sampled_on": _("This is before the items were sampled."),
            "received_on": _("This is before the items were received."),
            "tested_from": _("This is before the work began."),
        }
        for (earlier, first), (later, second) in combinations(self.dates.items(), 2):
            if second < first:
                self.part.refuse(later, too_early[earlier])
        self.fields |= {name: self.dates.get(name) for name in DATES}

    def _texts(self) -> None:
        sheet, needed = self.sheet, {}
        if sheet.is_calibration:
            needed["conditions"] = _("The conditions of the calibration")
        if any(row.uses_client_data for _place, row in sheet.placed_rows()):
            needed["client_data"] = _("Which data the client supplied")
        for name in LINES:
            self.fields[name] = self.part.text(name, getattr(sheet, name))
        for name in TEXTS:
            self.fields[name] = self._long(name, needed.get(name, ""))

    def _opinion(self) -> None:
        if text := self._long("opinion"):
            basis = self._long("opinion_basis", _("What the opinion is based on"))
            self.fields["opinion"] = Opinion(text=text, basis=basis)

    def _sampling(self) -> None:
        sheet = self.sheet
        if sheet.sampled_by not in get_args(Sampler):
            self.part.need("sampled_by", _("Sampled by"))
        self.fields["sampled_by"] = "laboratory" if sheet.sampled_by == "laboratory" else "client"
        if sheet.sampled_by != "laboratory":
            return
        asked = {
            "sampled_on": _("Date of sampling"),
            "sampling_place": _("Place of sampling"),
            "sampling_plan": _("Sampling plan and method"),
        }
        self.omissions |= {at: what for at, what in asked.items() if not getattr(sheet, at).strip()}
        self.fields["sampling"] = SamplingDetails(
            day=self.dates.get("sampled_on"),
            place=self.part.text("sampling_place", sheet.sampling_place),
            plan=self._long("sampling_plan"),
            conditions=self._long("sampling_conditions"),
            picture=sheet.sampling_picture,
        )

    def _recalibration(self) -> None:
        """A certificate recommends no interval unless the client agreed (7.8.4.3)."""
        day = self.part.read("recalibrate_by", self.sheet.recalibrate_by, any_date)
        self.fields |= {"sampled_by": "client", "recalibrate_by": day}
        ended = self.dates.get("tested_to") or self.dates.get("tested_from")
        if day and ended and day <= ended:
            self.part.refuse("recalibrate_by", _("This must be after the calibration."))
        if day and not self.sheet.recalibration_agreed:
            what = _("The client's agreement to the date of the next calibration, or no date")
            self.part.need("recalibration_agreed", what)

    def _excuse(self) -> None:
        reason = self._long("omission_reason")
        if reason and self.omissions:
            self.fields |= {"omissions": list(self.omissions.values()), "omission_reason": reason}
            return
        for name, what in self.omissions.items():
            if name not in self.part.findings.errors:
                self.part.need(name, what)

    def _long(self, name: str, needed: str = "") -> str:
        return self.part.text(name, getattr(self.sheet, name), needed, LONGEST_TEXT)
