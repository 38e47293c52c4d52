"""Reading one row of a report: its result as far as it goes, and what to look at twice."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from compliance import low_results
from compliance.calculating import warnings_of
from compliance.catalogue import Catalogue, owner_of
from compliance.content import Entry, Judged, Line, Measured, Pin, SampleInput
from compliance.engine.figures import typed, with_unit
from compliance.judging import judge
from compliance.measurement import Measurement, without_noise
from compliance.measuring import measure
from compliance.sampling_cautions import sampled_by_client
from compliance.sheet import RowSheet
from compliance.top_down import OUTSIDE_LEVELS
from guardband.documents import Caution
from guardband.errors import DocumentError
from guardband.numbers import read_number, read_numbers
from guardband.units import convert
from lab.models import Method
from lab.sheets import Findings

MOST_READINGS = 1_000
OUTSIDE = ("outside_range", OUTSIDE_LEVELS)


def read_entry(sample_input: SampleInput, text: str) -> float | list[float]:
    if not sample_input.takes_readings:
        return read_number(text)
    readings = read_numbers(text)
    if not 0 < len(readings) <= MOST_READINGS:
        raise DocumentError.at(message=_("Give from 1 to %d readings.") % MOST_READINGS)
    return readings


@dataclass
class RowReader:
    """Notes what is wrong or blank in `findings`. `name` is what to call the row there."""

    row: RowSheet
    place: str
    name: str
    client: str
    sampled_by: str
    catalogue: Catalogue
    findings: Findings

    def read(self) -> Line | None:
        pin = self._pin()
        if not pin:
            return None
        entries, may_judge = self._entries(), self._check_criteria()
        if len(entries) < len(pin.inputs):
            return None
        values = {entry.input.symbol: entry.value for entry in entries}
        fields = {each.symbol: f"entries.{key}" for key, each in self.row.inputs().items()}
        with self._noting_refusals(fields):
            measurement = measure(self.catalogue, pin, values)
            if limit := low_results.limit_above(pin, measurement.measured):
                stage = measurement.stage | {"quantification_limit": limit}
                measurement = replace(measurement, stage=stage)
            judged = self._judge(measurement) if may_judge else None
            return self._line(pin, entries, measurement, judged)
        return None

    def _pin(self) -> Pin | None:
        if not self.row.method:
            self._need("method", _("method"))
        elif not self.row.pin:
            self._refuse("method", _("Choose a method that has an approved study."))
        return self.row.pin

    def _entries(self) -> list[Entry]:
        entries = []
        for key, each in self.row.inputs().items():
            text, field = self.row.entries[key], f"entries.{key}"
            if not text.strip():
                name = _("measured value") if each.is_result else each.description or each.symbol
                self._need(field, name)
                continue
            with self._noting_refusals({"": field}):
                entries.append(Entry(input=each, text=text, value=read_entry(each, text)))
        return entries

    def _check_criteria(self) -> bool:
        """Whether the row has a limit and a rule that this client's report may use."""
        if not self.row.limit:
            return False
        limit = self.catalogue.limits.get(self.row.limit)
        rule = self.catalogue.rules.get(self.row.rule)
        if not limit:
            self._refuse("limit", _("This limit is no longer in its specification."))
        elif owner_of(limit) not in ("", self.client):
            self._refuse("limit", _("This specification is another client's."))
        elif not rule:
            self._need("rule", _("decision rule"))
        elif owner_of(rule) not in ("", self.client):
            self._refuse("rule", _("This decision rule is another client's."))
        else:
            return True
        return False

    def _judge(self, measurement: Measurement) -> Judged | None:
        limit, rule = self.catalogue.limits[self.row.limit], self.catalogue.rules[self.row.rule]
        with self._noting_refusals({"limit": "limit", "rule": "rule"}):
            return judge(measurement, limit, rule)
        return None

    def _line(
        self, pin: Pin, entries: list[Entry], measurement: Measurement, judged: Judged | None
    ) -> Line:
        method = self.catalogue.methods[self.row.method]
        measured = measurement.measured
        less_than = low_results.limit_above(pin, measured)
        near_zero = low_results.near_zero(pin, measured, judged)
        warnings = [*_range_warnings(method, measured), *self._method_warnings(pin)]
        warnings += measurement.warnings
        if less_than:
            # No figure is reported, so none can be outside the range.
            warnings = [each for each in warnings if each.code not in OUTSIDE]
            warnings += low_results.less_than_cautions(less_than, measured, judged)
        if near_zero:
            warnings += low_results.near_zero_cautions(near_zero)
        if judged:
            said = {each.code for each in measurement.warnings}
            warnings += self._criteria_warnings(pin, judged)
            warnings += [each for each in warnings_of(judged.calculation) if each.code not in said]
        return Line(
            pin=pin,
            method_name=method.name,
            method_code=method.code,
            entries=entries,
            measured=measured,
            judged=judged,
            is_outside_range=any(each.code in OUTSIDE for each in warnings),
            less_than=less_than,
            near_zero=near_zero,
            warnings=list({each.message: each for each in warnings}.values()),
        )

    def _method_warnings(self, pin: Pin) -> Iterator[Caution]:
        if pin != self.catalogue.pin_of(self.row.method):
            message = _("The method has changed since it was picked. This result still uses %s.")
            yield Caution(code="method_changed", message=message % pin.revision_names)
        if pin.includes_sampling and self.sampled_by == "client":
            yield sampled_by_client()
        linked = self.catalogue.linked_values(pin.revision)
        for symbol in (each.symbol for each in pin.inputs if each.symbol in linked):
            message = _(
                "%(symbol)s is typed here, but its uncertainty is that of %(source)s and may not "
                "hold at this value. Change the method's per-sample inputs."
            )
            names = {"symbol": symbol, "source": linked[symbol]}
            yield Caution(code="linked_value_typed", message=message % names)
        if not pin.inputs:
            message = _(
                "Nothing is typed for each sample with this method, so this is the study's own "
                "value. Check that it is this item's, or mark the method's per-sample inputs."
            )
            yield Caution(code="no_sample_inputs", message=message)

    def _criteria_warnings(self, pin: Pin, judged: Judged) -> Iterator[Caution]:
        if not self.catalogue.limits[self.row.limit].is_for(pin.measurand):
            message = _("The limit is for “%(limit)s”, but the method measures “%(method)s”.")
            names = {"limit": judged.limited, "method": pin.measurand}
            yield Caution(code="other_measurand", message=message % names)
        if not (judged.agreed_on or judged.rule.reference):
            message = _(
                "The decision rule has no date of agreement with the client, and no reference "
                "that prescribes it. Add one to the rule."
            )
            yield Caution(code="rule_not_agreed", message=message)

    def _need(self, field: str, what: str) -> None:
        self.findings.missing[f"{self.place}.{field}"] = f"{self.name}: {what}"

    def _refuse(self, field: str, message: str) -> None:
        self.findings.errors.setdefault(f"{self.place}.{field}".rstrip("."), message)

    @contextmanager
    def _noting_refusals(self, fields: dict[str, str]) -> Iterator[None]:
        """A problem goes to the field that its path maps to, or else to the row as a whole."""
        try:
            yield
        except DocumentError as error:
            for problem in error.problems:
                self._refuse(fields.get(problem.path, ""), problem.message)


def _range_warnings(method: Method, measured: Measured) -> Iterator[Caution]:
    lower, upper = method.range_lower, method.range_upper
    if lower is None and upper is None:
        return
    try:
        value = convert(measured.value, measured.unit or None, method.unit or None)
    except DocumentError:
        message = _("The method's range is in a unit unlike this result's, so it was not checked.")
        yield Caution(code="range_unchecked", message=message)
        return
    value = without_noise(value)
    if lower is not None and value < lower:
        message, end = _("The result is below the method's range, which starts at %s."), lower
    elif upper is not None and value > upper:
        message, end = _("The result is above the method's range, which ends at %s."), upper
    else:
        return
    advice = _("Check what was typed. The uncertainty may not hold here; the report will say so.")
    where = message % with_unit(typed(end), method.unit)
    yield Caution(code="outside_range", message=f"{where} {advice}")
