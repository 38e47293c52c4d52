"""A report's items and rows as the API takes and gives them."""

from collections.abc import Mapping
from typing import Any, get_args

from rest_framework import serializers

from compliance.content import Line, SampleInput, State
from compliance.editor.noting import LONGEST_LINE
from compliance.editor.sheet import OUTSIDE, ItemSheet, MeasurementSheet, RowSheet
from compliance.engine.conformity.rule import Decision
from compliance.results.gas.editing import CHOICES
from compliance.results.observing import read_entry
from guardband import limits
from guardband.documents import Json
from guardband.errors import DocumentError
from lab.api import shapes
from lab.api.records import Strict
from lab.models.methods import Sampling

NUMBER = {"type": "number"}
BOUND = {"type": "object", "properties": {"less_than": NUMBER}, "required": ["less_than"]}
INPUT = {"oneOf": [NUMBER, {"type": "array", "items": NUMBER}, BOUND, {"type": "null"}]}


def id_field(about: str) -> serializers.IntegerField:
    return serializers.IntegerField(required=False, allow_null=True, min_value=1, help_text=about)


def text_field(longest: int = LONGEST_LINE) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, max_length=longest)


class WarningSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class RowResultSerializer(serializers.Serializer[Any]):
    value = serializers.FloatField(
        source="observed_value",
        allow_null=True,
        help_text="As observed, after any correction for bias; null if only a bound was given.",
    )
    reported_value = serializers.FloatField(
        allow_null=True, help_text="0 in place of a negative value; null with `less_than`."
    )
    less_than = serializers.FloatField(
        allow_null=True, help_text="The quantification limit or bound that the result is under."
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
    includes_sampling = serializers.BooleanField()
    sampling = serializers.ChoiceField(
        get_args(Sampling), source="pin.sampling", default="excluded"
    )
    coverage_factor = serializers.FloatField(source="measured.coverage_factor")
    coverage_probability = serializers.FloatField(source="measured.coverage_probability")
    text = serializers.CharField(help_text="The value with U or its interval, as printed.")
    decision = serializers.ChoiceField(
        [each.value for each in Decision], source="judged.decision", allow_null=True
    )
    probability_of_conformity = serializers.FloatField(
        source="judged.probability_of_conformity", allow_null=True
    )
    stage = serializers.SerializerMethodField(help_text="2 if the second measurement decided.")
    warnings = WarningSerializer(many=True)

    def get_stage(self, line: Line) -> int:
        return 2 if line.first_stage else 1


class MeasurementSerializer(Strict):
    method = id_field("The method's id.")
    revision = id_field("The revision that `inputs` are meant for; by default the method's own.")
    sampling_revision = id_field("The revision whose sampling is added; by default the method's.")
    inputs = shapes.shaped(
        serializers.DictField(
            required=False,
            help_text="By symbol: a number, a list where the input takes readings, or "
            '`{"less_than": number}`.',
        ),
        {"type": "object", "additionalProperties": INPUT},
    )


class OutsideSerializer(Strict):
    """Figures may be given as text, which keeps the zeros at their end."""

    provider = text_field()
    report = text_field()
    measurand = text_field()
    method = text_field()
    value = text_field()
    unit = text_field()
    uncertainty = text_field()
    uncertainty_in = serializers.ChoiceField(["unit", "percent"], required=False)
    coverage_factor = text_field()
    reference = text_field()
    indication = text_field()


class RowSerializer(MeasurementSerializer):
    limit = id_field("The id of a line of a specification.")
    rule = id_field("The decision rule's id.")
    outside = OutsideSerializer(required=False, allow_null=True)
    second = MeasurementSerializer(required=False, allow_null=True)
    uses_client_data = serializers.BooleanField(required=False)
    state = serializers.ChoiceField(get_args(State), required=False)
    point = text_field()
    resolution = text_field()
    quantity = serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=LONGEST_LINE,
        help_text="In place of a method, a result of the item's gas analysis: "
        "`component:methane` or `property:gross_wobbe_index`.",
    )
    result = RowResultSerializer(read_only=True, allow_null=True)


class ItemGasSerializer(Strict):
    """If no row names a `quantity`, each gets a row, with the specification's limit for it."""

    analysis = id_field("The gas analysis's id.")
    specification = id_field("The properties are worked out at its reference conditions.")
    rule = id_field("The decision rule of the rows that name none.")


class ItemSerializer(Strict):
    description = text_field()
    identifier = text_field()
    condition = text_field()
    adjustment = text_field()
    gas = ItemGasSerializer(required=False, allow_null=True)
    rows = serializers.ListField(child=RowSerializer(), max_length=limits.REPORT_ROWS)

    def validate(self, attrs: Json) -> Json:
        # In a PATCH nothing counts as required, but an item is always given in full.
        if "rows" not in attrs:
            raise serializers.ValidationError({"rows": "This field is required."})
        return attrs


def item_of(item: ItemSheet, lines: Mapping[str, Line]) -> Json:
    gas = item.gas and {name: chosen_id(getattr(item.gas, name)) for name in CHOICES}
    rows = [_row_of(row, lines.get(row.key)) for row in item.rows]
    return item.model_dump(exclude={"key"}) | {"gas": gas, "rows": rows}


def _row_of(row: RowSheet, line: Line | None) -> Json:
    return {
        **_measurement(row),
        "limit": chosen_id(row.limit),
        "rule": chosen_id(row.rule) if row.limit else None,
        "outside": row.outside.model_dump() if row.outside and row.method == OUTSIDE else None,
        "second": _measurement(row.second[0]) if row.second else None,
        "uses_client_data": bool(row.uses_client_data),
        **{name: getattr(row, name) for name in ("state", "point", "resolution", "quantity")},
        "result": RowResultSerializer(line).data if line else None,
    }


def _measurement(sheet: MeasurementSheet) -> Json:
    pin, inputs = sheet.pin, sheet.inputs().items()
    return {
        "method": pin.method if pin else None,
        "revision": pin.revision if pin else None,
        "sampling_revision": pin.sampling_revision if pin else None,
        "inputs": {each.symbol: _value(each, sheet.entries[key]) for key, each in inputs},
    }


def _value(sample_input: SampleInput, text: str) -> float | list[float] | Json | None:
    try:
        entry = read_entry(sample_input, text)
    except DocumentError:
        return None
    return {"less_than": entry.value} if entry.is_bound else entry.value


def chosen_id(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 20 else None
