"""Reading one row of a report: its result as far as it goes, and the decision on it."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from compliance.content import FirstStage, Judged, Line
from compliance.editor.catalogue import Catalogue, owner_of
from compliance.editor.noting import Part
from compliance.editor.sheet import OUTSIDE, OutsideSheet, ReportSheet, RowSheet
from compliance.engine.conformity.rule import Decision
from compliance.models import DecisionRule, Limit
from compliance.results import censoring, low_results, observing, outside, points, row_warnings
from compliance.results.calculating import warnings_of
from compliance.results.gas import reading as gas_reading
from compliance.results.gas.limits import is_for
from compliance.results.gas.source import GasSource
from compliance.results.judging import Staged, judge
from compliance.results.observing import Observation
from compliance.results.top_down import OUTSIDE_LEVELS
from guardband.documents import Caution
from guardband.errors import DocumentError

OUT_OF_RANGE = ("outside_range", OUTSIDE_LEVELS)
DECIDED = (Decision.PASS, Decision.FAIL)

Criteria = tuple[Limit, DecisionRule]


@dataclass
class RowReader:
    row: RowSheet
    part: Part
    sheet: ReportSheet
    catalogue: Catalogue
    gas: GasSource | None = None

    def read(self) -> Line | None:
        first, criteria = self._observe(), self._criteria()
        if self.row.second and not (criteria and criteria[1].second_rule):
            message = _("Only a decision rule with two stages takes a second measurement.")
            self.part.refuse("second", message)
        if not first:
            return None
        with self.part.noting_refusals({}):
            return self._decided(first, criteria) if criteria else self._line(first, None)
        return None

    def _observe(self) -> Observation | None:
        row, is_calibration = self.row, self.sheet.is_calibration
        if row.quantity:
            return gas_reading.observe(row, self.part, self.gas)
        if row.method == OUTSIDE:
            return outside.observe(
                row.outside or OutsideSheet(),
                self.part.within("outside", ""),
                is_judged=bool(row.limit),
                state=points.state_of(row, self.part) if is_calibration else None,
            )
        observe = points.observe if is_calibration else observing.observe
        return observe(row, self.part, self.catalogue)

    def _criteria(self) -> Criteria | None:
        """The row's limit and rule, if it has both and this client's report may use them."""
        if not self.row.limit:
            return None
        limit = self.catalogue.limits.get(self.row.limit)
        rule = self.catalogue.rules.get(self.row.rule)
        if not limit:
            self.part.refuse("limit", _("This limit is no longer in its specification."))
        elif owner_of(limit) not in ("", self.sheet.client):
            self.part.refuse("limit", _("This specification is another client's."))
        elif self.gas and (reason := self._why_not_judged(self.gas, limit)):
            self.part.refuse("limit", reason)
        elif not rule:
            self.part.need("rule", _("decision rule"))
        elif owner_of(rule) not in ("", self.sheet.client):
            self.part.refuse("rule", _("This decision rule is another client's."))
        elif rule.second_rule and (self.sheet.is_calibration or self.row.quantity):
            what = _("A gas analysis") if self.row.quantity else _("A calibration")
            self.part.refuse("rule", _("%s is judged in one stage. Choose another rule.") % what)
        else:
            return limit, rule
        return None

    def _why_not_judged(self, gas: GasSource, limit: Limit) -> str:
        is_listed = self.row.quantity in gas.quantities
        return gas_reading.why_not_judged(gas, self.row.quantity, limit) if is_listed else ""

    def _decided(self, first: Observation, criteria: Criteria) -> Line:
        judged = self._judge(criteria, first)
        if not (judged and criteria[1].second_rule):
            return self._line(first, judged)
        if judged.decision in DECIDED:
            return self._line(first, judged, [row_warnings.second_unused()] * len(self.row.second))
        second = self._second()
        if not (second and (final := self._judge(criteria, first, second))):
            return self._line(first, judged)
        opening = self._line(first, judged)
        stage = FirstStage(
            **opening.model_dump(include={"pin", "method_name", "entries", "measured", "outside"}),
            text=opening.text,
            decision=judged.decision,
        )
        carried = [each for each in self._own_warnings(first) if each.code not in OUT_OF_RANGE]
        return self._line(second, final, carried).model_copy(update={"first_stage": stage})

    def _second(self) -> Observation | None:
        if not self.row.second:
            self.part.need("second", _("the second measurement, since the first did not decide"))
            return None
        sheet = self.row.second[0]
        part = self.part.within(f"second.{sheet.key}", _("second measurement"))
        if sheet.pin and sheet.pin.measurand.casefold() != self.row.measurand.casefold():
            part.refuse("method", _("Choose a method that measures “%s”.") % self.row.measurand)
            return None
        return observing.observe(sheet, part, self.catalogue)

    def _judge(self, criteria: Criteria, *stages: Observation) -> Judged | None:
        limit, rule = criteria
        with self.part.noting_refusals({"limit": "limit", "rule": "rule"}):
            return judge([self._staged(each, rule) for each in stages], limit, rule)
        return None

    def _staged(self, observed: Observation, rule: DecisionRule) -> Staged:
        has_readings = any(isinstance(each.value, list) for each in observed.entries)
        if has_readings and rule.parsed().replicates == "each":
            message = _("This rule judges each reading, but the method's result is their mean.")
            raise DocumentError.at("rule", message=message)
        own, pin, bound = observed.measurement, observed.pin, observed.less_than
        if rule.low_results == rule.LowResults.CENSORED and pin and bound:
            own = censoring.at_bound(self.catalogue, pin, observed.entries, bound)
        return Staged(own, observed.measurement.measured, is_stated=bool(observed.outside))

    def _own_warnings(self, observed: Observation) -> list[Caution]:
        warnings, pin = [*observed.measurement.warnings, *observed.warnings], observed.pin
        if not pin:
            return warnings
        return [
            *row_warnings.of_range(pin, observed, self.catalogue),
            *row_warnings.of_method(pin, self.sheet.sampled_by, self.catalogue),
            *warnings,
        ]

    def _of_criteria(self, observed: Observation, judged: Judged) -> Iterator[Caution]:
        limit = self.catalogue.limits[self.row.limit]
        if self.gas and observed.gas:
            quantity = self.gas.quantities[self.row.quantity]
            names = [observed.gas.label, *[limit.measurand] * is_for(limit, quantity)]
            yield from gas_reading.of_limit(quantity, limit)
        else:
            names = [self.row.measurand, *([observed.point.name] if observed.point else [])]
        yield from row_warnings.of_criteria(names, limit, judged)

    def _line(
        self, observed: Observation, judged: Judged | None, more: list[Caution] | None = None
    ) -> Line:
        pin, measured, less_than = observed.pin, observed.measurement.measured, observed.less_than
        near_zero = low_results.near_zero(pin, measured, judged) if pin and not less_than else None
        warnings = self._own_warnings(observed)
        if less_than:
            # No figure is reported, so none can be outside the range.
            warnings = [each for each in warnings if each.code not in OUT_OF_RANGE]
            warnings += low_results.less_than_cautions(less_than, measured, judged)
        if near_zero:
            warnings += low_results.near_zero_cautions(near_zero)
        if judged:
            said = {each.code for each in observed.measurement.warnings}
            warnings += self._of_criteria(observed, judged)
            warnings += [each for each in warnings_of(judged.calculation) if each.code not in said]
        return Line(
            pin=pin,
            method_name=observed.method_name,
            method_code=observed.method_code,
            entries=observed.entries,
            measured=measured,
            judged=judged,
            is_outside_range=any(each.code in OUT_OF_RANGE for each in warnings),
            less_than=less_than,
            near_zero=near_zero,
            is_bound_only=observed.is_bound_only,
            outside=observed.outside,
            point=observed.point,
            gas=observed.gas,
            uses_client_data=bool(self.row.uses_client_data),
            warnings=list({each.message: each for each in [*warnings, *(more or [])]}.values()),
        )
