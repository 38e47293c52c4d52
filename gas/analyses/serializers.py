"""What the API takes and gives for an analysis."""

from typing import Any

from rest_framework import serializers

from gas.analyses.documents import KIND
from gas.analyses.forms import LONGEST_REASON
from gas.analyses.recomputing import recompute
from gas.models.analyses import LONGEST_SAMPLE, Analysis
from guardband import limits
from guardband.documents import Json
from lab.api import shapes
from lab.api.moments import Moment
from lab.api.numbers import StrictFloat
from lab.api.records import ModelSerializer, Related, Strict
from lab.models import Method


def _responses(words: str, **options: Any) -> serializers.DictField:
    runs = serializers.ListField(child=StrictFloat(), max_length=limits.GAS_RUNS)
    return serializers.DictField(child=runs, help_text=words, **options)


class GasQuantitySerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(help_text="component or property")
    name = serializers.CharField()
    value = serializers.FloatField()
    unit = serializers.CharField()
    standard_uncertainty = serializers.FloatField()
    expanded_uncertainty = serializers.FloatField()
    coverage_factor = serializers.FloatField()


class GasWarningSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class AnalysisSerializer(ModelSerializer[Analysis]):
    responses = _responses("The sample's, by the method's names.")
    standard_responses = _responses("That day's runs of the working standard.", allow_null=True)
    quantities = GasQuantitySerializer(many=True, help_text="As computed at entry.")
    warnings = GasWarningSerializer(many=True)
    updated_at = serializers.DateTimeField(read_only=True)

    class Meta:
        model = Analysis
        fields = [
            *("id", "method", "revision", "sample", "analysed_at", "quantities", "raw_total"),
            *("warnings", "responses", "standard_responses", "entered_by", "created_at"),
            *("updated_at", "software_version", *Analysis.VOIDING_FIELDS),
        ]


class ReadAnalysisSerializer(AnalysisSerializer):
    notes = serializers.ListField(child=serializers.CharField(), help_text="On reading the table.")

    class Meta(AnalysisSerializer.Meta):
        fields = [*AnalysisSerializer.Meta.fields, "notes"]


class WholeAnalysisSerializer(AnalysisSerializer):
    document = shapes.shaped(
        serializers.DictField(source="recomputed.document", allow_null=True),
        shapes.of_kind(KIND, "Document"),
    )
    result = shapes.shaped(
        serializers.DictField(
            source="recomputed.result",
            allow_null=True,
            help_text="Calculated afresh. Null if this release refuses the document.",
        ),
        shapes.of_kind(KIND, "Result"),
    )
    result_agrees = serializers.BooleanField(
        source="recomputed.agrees", help_text="Whether the result gives the stored quantities."
    )

    class Meta(AnalysisSerializer.Meta):
        fields = [*AnalysisSerializer.Meta.fields, "document", "result", "result_agrees"]

    def to_representation(self, instance: Any) -> Json:
        instance.recomputed = recompute(instance)
        return super().to_representation(instance)


class _SentSerializer(Strict):
    method = Related(queryset=Method.objects.select_related("revision").defer("revision__result"))
    analysed_at = Moment(help_text="With its zone: Z, or an offset.")
    even_if_voided = serializers.BooleanField(
        default=False, help_text="Store it again although the same analysis was voided."
    )


class SentAnalysisSerializer(_SentSerializer):
    sample = serializers.CharField(max_length=LONGEST_SAMPLE)
    responses = _responses("For each component and bridge, a response for each run.")
    standard_responses = _responses(
        "That day's runs of the working standard.", default=None, allow_null=True
    )
    components = serializers.DictField(
        child=serializers.CharField(allow_null=True),
        default=dict,
        help_text="For a name that is not recognised: the method's name, or null to leave it out.",
    )


class TableAddressSerializer(_SentSerializer):
    sample = serializers.CharField(
        default="",
        max_length=LONGEST_SAMPLE,
        help_text="Else the table's own. It also picks the sample from a table with several.",
    )


class PeakFilesSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    standard = serializers.FileField(required=False, help_text="The working standard's runs.")


class VoidingSerializer(Strict):
    reason = serializers.CharField(max_length=LONGEST_REASON)
