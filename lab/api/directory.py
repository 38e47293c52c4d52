"""People, clients, methods and the laboratory."""

from typing import Any, get_args

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from lab.access import Ability
from lab.api.authentication import person_of
from lab.api.examples import example
from lab.api.inbox import InboxSerializer
from lab.api.records import (
    IF_MATCH,
    PICTURE,
    RECORD_FIELDS,
    UPLOAD,
    ModelSerializer,
    RecordViewSet,
    matched_version,
)
from lab.inbox import sections_for
from lab.models import Client, Laboratory, Method, Person, Picture
from lab.models.methods import Sampling
from lab.services import people, pictures
from lab.views.pictures import picture_response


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

    @extend_schema(responses=InboxSerializer)
    @action(detail=False, url_path="me/inbox")
    def inbox(self, request: Request) -> Response:
        """What waits for the person whose token this is."""
        return Response(InboxSerializer({"sections": sections_for(person_of(request))}).data)

    @extend_schema(request=None)
    @action(["post"], detail=True, url_path="password-mail")
    def password_mail(self, request: Request, pk: str) -> Response:
        """E-mails this person a link with which to choose a password."""
        person = self.get_object()
        people.mail_password_link(person_of(request), person)
        return self.answer(person)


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


class SampleInputSerializer(serializers.Serializer[Any]):
    symbol = serializers.CharField(help_text="Its key in a row's `inputs`.")
    description = serializers.CharField()
    unit = serializers.CharField()
    takes_readings = serializers.BooleanField(help_text="If so, it is given as a list.")


class SampleInputsSerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField(
        source="revision_id", allow_null=True, help_text="Send it in a row to be sure of the units."
    )
    inputs = SampleInputSerializer(many=True, source="sample_inputs")


class MethodViewSet(RecordViewSet[Method]):
    queryset = Method.objects.prefetch_related("revision__study")
    serializer_class = MethodSerializer
    filterset_fields = ["name", "code", "measurand", *Method.SOURCES]
    search_fields = ["name", "code", "measurand", "matrix"]

    @extend_schema(responses=SampleInputsSerializer)
    @action(detail=True)
    def inputs(self, request: Request, pk: str) -> Response:
        """What a report's row must give for this method, and in which units."""
        return Response(SampleInputsSerializer(self.get_object()).data)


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

    @extend_schema(responses=PICTURE)
    def logo(self, request: Request) -> HttpResponse:
        return picture_response(self.get_object().logo)

    @extend_schema(request=UPLOAD, parameters=[IF_MATCH], responses=LaboratorySerializer)
    def set_logo(self, request: Request) -> Response:
        """Takes the request's body, a PNG or JPEG, as the logo."""
        return self._with_logo(pictures.keep(request.body))

    @extend_schema(request=None, parameters=[IF_MATCH], responses=LaboratorySerializer)
    def remove_logo(self, request: Request) -> Response:
        return self._with_logo(None)

    def _with_logo(self, logo: Picture | None) -> Response:
        version = matched_version(self.request)
        return self.answer(self.save(self.get_object(), {"logo": logo}, version))
