"""An analysis, worked out at the reference conditions that a report needs."""

from dataclasses import asdict, dataclass
from functools import cached_property

from django.utils import timezone
from django.utils.translation import gettext as _

from compliance.content import Calculation, GasAnalysis, GasResult
from compliance.editor.traceability import standard_of
from compliance.results.calculating import calculate, warnings_of
from gas.analyses.calculating import SETTLED
from gas.models import Analysis
from gas.quantities import Conditions, GasQuantity, conditions_of, quantities_of
from gas.standards.used import standards_of, typed_in
from gas.tables.names import standing_in
from guardband.documents import Json

BASES = {"other": "assumed", "balance": "by_difference"}


@dataclass(frozen=True)
class GasSource:
    analysis: Analysis
    calculation: Calculation

    @classmethod
    def of(cls, analysis: Analysis, conditions: Conditions | None) -> "GasSource":
        """Without `conditions`, the properties are at the method's own."""
        document = analysis.document
        if conditions and conditions_of(document):
            document = document | {"properties": asdict(conditions)}
        return cls(analysis, calculate(document))

    @property
    def conditions(self) -> Conditions | None:
        return conditions_of(self.calculation.document)

    @cached_property
    def quantities(self) -> dict[str, GasQuantity]:
        return {each.key: each for each in quantities_of(self.calculation.result)}

    def described(self, quantity: GasQuantity) -> GasResult:
        basis, label = "calculated", _(quantity.label)
        if quantity.kind == "component":
            route = next(it["route"] for it in self._components if it["name"] == quantity.name)
            basis = BASES.get(route, "measured" if quantity.value else "not_detected")
            label = quantity.name
        fields = {"kind": quantity.kind, "name": quantity.name, "label": label, "basis": basis}
        return GasResult.model_validate(fields)

    def why_not_judged(self, quantity: GasQuantity) -> str:
        """By any limit."""
        if self.described(quantity).basis == "assumed":
            return _(
                "This fraction is the method's assumption and was not measured in this sample, so "
                "it cannot be judged. Choose “No limit”."
            )
        if not quantity.standard_uncertainty:
            return _("This result has no uncertainty, so it cannot be judged. Choose “No limit”.")
        return ""

    def frozen(self) -> GasAnalysis:
        analysis, document = self.analysis, self.calculation.document
        components = [*document["components"], *document.get("other_components", [])]
        cautions = [*analysis.cautions, *warnings_of(self.calculation)]
        return GasAnalysis(
            id=analysis.pk,
            sample=analysis.sample,
            analysed_at=timezone.localtime(analysis.analysed_at),
            method=analysis.method_id,
            revision=analysis.revision_id,
            revision_name=str(analysis.revision),
            standards=[standard_of(each) for each in standards_of(analysis.revision)],
            typed=typed_in(analysis.revision),
            substances=standing_in(components),
            calculation=self.calculation,
            warnings=list(
                {each.message: each for each in cautions if each.code != SETTLED}.values()
            ),
        )

    @property
    def _components(self) -> list[Json]:
        components: list[Json] = self.calculation.result["components"]
        return components
