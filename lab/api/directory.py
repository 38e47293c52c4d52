"""People, clients, methods and the laboratory."""

from typing import Any, get_args

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from lab.access import Ability
from lab.api.authentication import person_of
from lab.api.examples import example
from lab.api.records import RECORD_FIELDS, ModelSerializer, RecordViewSet
from lab.models import Client, Laboratory, Method, Person
from lab.models.methods import Sampling
from lab.services import people


@example({"username": "lims", "name": "The LIMS", "role": "analyst"})
class PersonSerializer(ModelSerializer[Person]):
    password = serializers.CharField(
        write_only=True, required=False, trim_whitespace=False, help_text="For a new person only."
    )

    class Meta:
        model = Person
        fields = [
            *RECORD_FIELDS,
            *("username", "name", "function", "email", "role", "administers", "client"),
            *("gives_opinions", "is_active", "password"),
        ]


class PersonViewSet(RecordViewSet[Person]):
    queryset = Person.objects.all()
    serializer_class = PersonSerializer
    writes = Ability.ADMINISTER
    filterset_fields = ["role", "client", "is_active", "username"]
    search_fields = ["name", "username"]

    def save(self, record: Person, changes: dict[str, Any], version: int | None) -> Person:
        return people.save(person_of(self.request), record, changes, version)

    @extend_schema(description="The person whose token this is.")
    @action(detail=False, reads=Ability.SIGN_IN)
    def me(self, request: Request) -> Response:
        return self.answer(person_of(request))


@example({"name": "Example Dairy", "address": "4 Meadow Lane", "contact": "Goods inwards"})
class ClientSerializer(ModelSerializer[Client]):
    class Meta:
        model = Client
        fields = [*RECORD_FIELDS, "name", "address", "contact"]


class ClientViewSet(RecordViewSet[Client]):
    queryset = Client.objects.all()
    serializer_class = ClientSerializer
    writes = Ability.KEEP_CLIENTS
    filterset_fields = ["name"]
    search_fields = ["name", "address"]


@example(
    {
        "name": "Arsenic, second instrument",
        "code": "M-21",
        "measurand": "Arsenic",
        "matrix": "Drinking water",
        "revision": 1,
        "per_sample_inputs": ["c_0"],
    }
)
class MethodSerializer(ModelSerializer[Method]):
    per_sample_inputs = serializers.ListField(
        child=serializers.CharField(max_length=200), required=False, max_length=500
    )
    includes_sampling = serializers.BooleanField(read_only=True)
    gives_several_results = serializers.BooleanField(
        read_only=True, help_text="True if `revision` is of a gas composition."
    )
    sampling = serializers.ChoiceField(
        get_args(Sampling),
        read_only=True,
        help_text="Left out; declared by `already_includes_sampling`; measured by the duplicates "
        "study in `revision`; or added from `sampling_revision`.",
    )

    class Meta:
        model = Method
        fields = [
            *RECORD_FIELDS,
            *("name", "code", "measurand", "matrix", "range_lower", "range_upper", "unit"),
            *("quantification_limit", "cannot_be_negative"),
            *("target_uncertainty", "target_is_percent"),
            *("description", "revision", "symbol", "per_sample_inputs"),
            *("reference_input", "indication_input"),
            *("already_includes_sampling", "sampling_revision", "includes_sampling", "sampling"),
            "gives_several_results",
        ]


class MethodViewSet(RecordViewSet[Method]):
    queryset = Method.objects.prefetch_related("revision__study")
    serializer_class = MethodSerializer
    filterset_fields = ["name", "code", "measurand", *Method.SOURCES]
    search_fields = ["name", "code", "measurand", "matrix"]


class LaboratorySerializer(ModelSerializer[Laboratory]):
    class Meta:
        model = Laboratory
        fields = [
            *RECORD_FIELDS,
            *("name", "address", "accreditation", "country", "web_address", "decimal_mark"),
            *("report_numbers", "certificate_numbers", "self_approval", "two_step", "is_example"),
        ]


class LaboratoryViewSet(RecordViewSet[Laboratory]):
    serializer_class = LaboratorySerializer
    writes = Ability.ADMINISTER

    def get_object(self) -> Laboratory:
        return Laboratory.get()
