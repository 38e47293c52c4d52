"""Specifications and decision rules."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from compliance.engine.conformity.rule import Rule
from compliance.models import DecisionRule, Limit, Specification
from compliance.models.specifications import CONDITIONS
from compliance.services import criteria
from lab.api import shapes
from lab.api.authentication import person_of
from lab.api.examples import example
from lab.api.numbers import StrictFloat
from lab.api.records import RECORD_FIELDS, ModelSerializer, RecordViewSet


class LimitSerializer(ModelSerializer[Limit]):
    id = serializers.IntegerField(
        required=False, help_text="What a report's row names. Send it back to keep the line."
    )
    lower = StrictFloat(required=False, allow_null=True)
    upper = StrictFloat(required=False, allow_null=True)

    class Meta:
        model = Limit
        fields = ["id", "measurand", "lower", "lower_inclusive", "upper", "upper_inclusive", "unit"]


@example(
    {
        "name": "Drinking water DW-2",
        "client": 1,
        "limits": [{"measurand": "Lead", "upper": 10, "unit": "µg/L"}],
    }
)
class SpecificationSerializer(ModelSerializer[Specification]):
    limits = serializers.ListSerializer[Any](
        child=LimitSerializer(),
        max_length=criteria.MOST_LIMITS,
        help_text="All the lines, each given in full.",
    )
    combustion_temperature = StrictFloat(required=False, allow_null=True, help_text="In °C.")
    metering_temperature = StrictFloat(required=False, allow_null=True, help_text="In °C.")
    pressure = StrictFloat(required=False, allow_null=True, help_text="In kPa; 101.325 if null.")

    class Meta:
        model = Specification
        fields = [*RECORD_FIELDS, "name", "reference", "client", *CONDITIONS, "limits"]


class SpecificationViewSet(RecordViewSet[Specification]):
    queryset = Specification.objects.prefetch_related("limits")
    serializer_class = SpecificationSerializer
    filterset_fields = ["name", "client"]
    search_fields = ["name", "reference", "wording"]

    def save(
        self, record: Specification, changes: dict[str, Any], version: int | None
    ) -> Specification:
        return criteria.save_specification(person_of(self.request), record, changes, version)


@extend_schema_field(shapes.of_model(Rule))
class RuleField(serializers.JSONField):
    """Checked by the service, which names the key of a fault."""


@example(
    {
        "name": "Guarded acceptance",
        "rule": {"type": "guarded_acceptance", "guard_band": {"expanded_multiple": 1}},
        "client": 1,
        "agreed_on": "2025-11-02",
    }
)
class DecisionRuleSerializer(ModelSerializer[DecisionRule]):
    rule = RuleField(help_text="The `rule` of a conformity document.")
    second_rule = RuleField(
        required=False,
        allow_null=True,
        help_text="The `rule` for a second measurement, made when the first neither passes nor "
        "fails. Null for one stage.",
    )

    class Meta:
        model = DecisionRule
        fields = [
            *RECORD_FIELDS,
            *("name", "rule", "second_rule", "distribution", "low_results", "unit"),
            *("client", "agreed_on", "reference", "notes", "wording"),
        ]
        read_only_fields = ["wording"]


class DecisionRuleViewSet(RecordViewSet[DecisionRule]):
    queryset = DecisionRule.objects.all()
    serializer_class = DecisionRuleSerializer
    filterset_fields = ["name", "client"]
    search_fields = ["name", "reference", "wording"]

    def save(
        self, record: DecisionRule, changes: dict[str, Any], version: int | None
    ) -> DecisionRule:
        return criteria.save_rule(person_of(self.request), record, changes, version)
