"""The keys that seal certificates. Only their public parts are ever given."""

from typing import Any

from django.db.models.functions import Coalesce
from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from compliance.models import SealKey
from compliance.sealing import keys
from compliance.sealing.credentials import LARGEST_FILE
from compliance.sealing.views import pem_response
from lab.access import Ability
from lab.api.authentication import person_of
from lab.api.records import ModelSerializer, ReadViewSet, body


class SealKeySerializer(ModelSerializer[SealKey]):
    signer = serializers.CharField(source="identity.name")
    issuer = serializers.CharField(source="identity.issuer")
    fingerprint = serializers.CharField(source="identity.fingerprint")
    is_self_signed = serializers.BooleanField(source="identity.is_self_signed")
    expires_at = serializers.DateTimeField()
    updated_at = serializers.DateTimeField()

    class Meta:
        model = SealKey
        fields = [
            *("id", "signer", "issuer", "fingerprint", "is_self_signed", "is_current"),
            *("created_at", "updated_at", "expires_at", "retired_at"),
        ]


class KeyFileSerializer(serializers.Serializer[Any]):
    file = serializers.FileField(help_text="PKCS#12, with the private key and its certificate.")
    file_password = serializers.CharField(default="", allow_blank=True, trim_whitespace=False)


class SealKeyViewSet(ReadViewSet[SealKey]):
    queryset = SealKey.objects.all()
    serializer_class = SealKeySerializer
    writes = Ability.ADMINISTER
    changed_at = Coalesce("retired_at", "created_at")
    filterset_fields = ["is_current"]

    @extend_schema(responses={(200, "application/x-pem-file"): OpenApiTypes.BINARY})
    @action(detail=True)
    def certificate(self, request: Request, pk: str) -> HttpResponse:
        """What a client needs to check a PDF's seal."""
        return pem_response(self.get_object())

    @extend_schema(request=None, responses={201: SealKeySerializer})
    @action(["post"], detail=False)
    def generate(self, request: Request) -> Response:
        """Seals with a new self-signed key from now on. The one in use is destroyed."""
        return self.answer(keys.generate(person_of(request)), 201)

    @extend_schema(request=KeyFileSerializer, responses={201: SealKeySerializer})
    @action(["post"], detail=False, parser_classes=[MultiPartParser])
    def upload(self, request: Request) -> Response:
        """Seals with this key from now on. The one in use is destroyed."""
        given = body(request, KeyFileSerializer)
        data = given["file"].read(LARGEST_FILE + 1)
        return self.answer(keys.upload(person_of(request), data, given["file_password"]), 201)
