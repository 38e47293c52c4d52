"""A report as the API takes and gives it."""

from typing import Any, get_args

from django.urls import reverse
from rest_framework import serializers

from compliance import concerns
from compliance.content import Line, SampleInput, Sampler
from compliance.engine.rule import Decision
from compliance.models import Report
from compliance.reading import DATES, LONGEST_LINE, LONGEST_REMARKS, read
from compliance.rows import read_entry
from compliance.sheet import ReportSheet, RowSheet
from guardband import limits
from guardband.documents import Json
from guardband.errors import DocumentError
from lab.api.approval import ApprovalSerializer
from lab.api.errors import ProblemSerializer
from lab.api.records import RECORD_FIELDS, ModelSerializer, Related, Strict
from lab.models import Client
from lab.models.methods import Sampling


def _id(about: str) -> serializers.IntegerField:
    return serializers.IntegerField(required=False, allow_null=True, min_value=1, help_text=about)


def _text(longest: int = LONGEST_LINE) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=longest)


class WarningSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class ConcernSerializer(WarningSerializer):
    key = serializers.CharField(help_text="To give in `seen_warnings` when approving.")
    method = serializers.IntegerField()
    method_name = serializers.CharField()


class ReportApprovalSerializer(ApprovalSerializer):
    seen_warnings = serializers.ListField(
        child=serializers.CharField(),
        required=False,
        help_text="The `key` of each of the report's `concerns`; 412 if one is missing.",
    )
    reason = serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=concerns.LONGEST_REASON,
        help_text="Required if there are `concerns`: why it is approved in spite of them.",
    )


class RowResultSerializer(serializers.Serializer[Any]):
    value = serializers.FloatField(
        source="measured.value", help_text="As observed, after any correction for bias."
    )
    reported_value = serializers.FloatField(
        allow_null=True, help_text="0 in place of a negative value; null with `less_than`."
    )
    less_than = serializers.FloatField(
        allow_null=True, help_text="The quantification limit, if the result is under it."
    )
    is_corrected = serializers.BooleanField(source="measured.is_corrected")
    is_outside_range = serializers.BooleanField()
    unit = serializers.CharField(source="measured.unit")
    expanded_uncertainty = serializers.FloatField(
        source="measured.expanded_uncertainty", allow_null=True, help_text="Null with a factor."
    )
    uncertainty_factor = serializers.FloatField(
        source="measured.uncertainty_factor", allow_null=True
    )
    interval = serializers.ListField(
        child=serializers.FloatField(),
        allow_null=True,
        help_text="The ends, as reported: value ± U, perhaps cut off at zero, or value over and "
        "times the factor. Null with `less_than`.",
    )
    includes_sampling = serializers.BooleanField(source="pin.includes_sampling")
    sampling = serializers.ChoiceField(get_args(Sampling), source="pin.sampling")
    coverage_factor = serializers.FloatField(source="measured.coverage_factor")
    coverage_probability = serializers.FloatField(source="measured.coverage_probability")
    text = serializers.CharField(help_text="The value with U or its interval, as printed.")
    decision = serializers.ChoiceField(
        [each.value for each in Decision], source="judged.decision", allow_null=True
    )
    probability_of_conformity = serializers.FloatField(
        source="judged.probability_of_conformity", allow_null=True
    )
    warnings = WarningSerializer(many=True)


class RowSerializer(Strict):
    method = _id("The method's id.")
    revision = _id("The revision that `inputs` are meant for; by default the method's present one.")
    sampling_revision = _id("The revision whose sampling is added; by default the method's.")
    inputs = serializers.DictField(
        required=False, help_text="By symbol: a number, or a list where the input takes readings."
    )
    limit = _id("The id of a line of a specification.")
    rule = _id("The decision rule's id.")
    result = RowResultSerializer(read_only=True, allow_null=True)


class ItemSerializer(Strict):
    description = _text()
    identifier = _text()
    condition = _text()
    rows = serializers.ListField(child=RowSerializer(), max_length=limits.REPORT_ROWS)

    def validate(self, attrs: Json) -> Json:
        # In a PATCH nothing counts as required, but an item is always given in full.
        if "rows" not in attrs:
            raise serializers.ValidationError({"rows": "This field is required."})
        return attrs


class ReportSummarySerializer(ModelSerializer[Report]):
    """All that a client is given."""

    approved_at = serializers.SerializerMethodField()
    certificate = serializers.SerializerMethodField()

    class Meta:
        model = Report
        fields = [
            *RECORD_FIELDS,
            *("number", "status", "client", "subject", "approved_at", "certificate"),
        ]
        read_only_fields = ["number", "status", "subject"]

    def get_approved_at(self, report: Report) -> str | None:
        when = report.decided_at if report.number else None
        return serializers.DateTimeField().to_representation(when) if when else None

    def get_certificate(self, report: Report) -> str | None:
        is_issued = report.status == Report.Status.ISSUED
        return reverse("api:report-certificate", args=[report.pk]) if is_issued else None


class ReportSerializer(ReportSummarySerializer):
    client = Related(queryset=Client.objects.all(), required=False, allow_null=True)
    received_on = serializers.DateField(required=False, allow_null=True)
    tested_from = serializers.DateField(required=False, allow_null=True)
    tested_to = serializers.DateField(required=False, allow_null=True)
    place = _text()
    sampled_by = serializers.ChoiceField(get_args(Sampler), required=False)
    remarks = _text(LONGEST_REMARKS)
    items = serializers.ListField(
        child=ItemSerializer(), required=False, max_length=limits.REPORT_ROWS
    )
    problems = ProblemSerializer(many=True, read_only=True, help_text="What stops submitting.")
    content_hash = serializers.CharField(read_only=True, allow_null=True)
    concerns = ConcernSerializer(
        many=True, read_only=True, help_text="Live; once approved, those that stood then."
    )
    approval_reason = serializers.CharField(read_only=True)

    class Meta(ReportSummarySerializer.Meta):
        fields = [
            *ReportSummarySerializer.Meta.fields,
            *(*DATES, "place", "sampled_by", "remarks", "items"),
            *("problems", "content_hash", "decided_by", "comment"),
            *("concerns", "approval_reason"),
        ]
        read_only_fields = [*ReportSummarySerializer.Meta.read_only_fields, "decided_by", "comment"]

    def to_representation(self, report: Report) -> Json:
        sheet, frozen = ReportSheet.model_validate(report.sheet), report.submission
        if frozen:
            keys = (row.key for _place, row in sheet.placed_rows())
            lines, problems = dict(zip(keys, frozen.content.lines, strict=True)), []
        else:
            reading = read(report.sheet)
            lines, problems = reading.lines, DocumentError(reading.obstacles()).errors
        return {
            **ReportSummarySerializer(report).data,
            **{name: getattr(sheet, name) or None for name in DATES},
            **sheet.model_dump(include={"place", "sampled_by", "remarks"}),
            "items": [
                item.model_dump(exclude={"key", "rows"})
                | {"rows": [_row(row, lines.get(row.key)) for row in item.rows]}
                for item in sheet.items
            ],
            "problems": problems,
            "content_hash": frozen.content_hash if frozen else None,
            "decided_by": report.decided_by_id,
            "comment": report.comment,
            "concerns": ConcernSerializer(concerns.of_report(report), many=True).data,
            "approval_reason": (report.approval or {}).get("reason", ""),
        }


def _row(row: RowSheet, line: Line | None) -> Json:
    typed = {each.symbol: _value(each, row.entries[key]) for key, each in row.inputs().items()}
    return {
        "method": row.pin.method if row.pin else None,
        "revision": row.pin.revision if row.pin else None,
        "sampling_revision": row.pin.sampling_revision if row.pin else None,
        "inputs": typed,
        "limit": _chosen(row.limit),
        "rule": _chosen(row.rule) if row.limit else None,
        "result": RowResultSerializer(line).data if line else None,
    }


def _value(sample_input: SampleInput, text: str) -> float | list[float] | None:
    try:
        return read_entry(sample_input, text)
    except DocumentError:
        return None


def _chosen(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 20 else None
