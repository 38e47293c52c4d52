"""Reading a table into a document. Nothing is stored."""

from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from guardband import limits
from guardband.errors import DocumentError
from guardband.tables.importers import IMPORTERS, document_to_complete, import_document
from guardband.tables.options import HELP, LISTS, Options
from guardband.tables.questions import Question
from guardband.tables.reading import Reading
from lab.access import Ability
from lab.api import shapes
from lab.api.errors import RefusalSerializer
from lab.api.idempotency import ApiView


class TableFileSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    into = serializers.FileField(
        required=False, help_text="A JSON document to complete, such as a gas method's."
    )


class TableColumnSerializer(serializers.Serializer[Any]):
    column = serializers.CharField(source="letter")
    heading = serializers.CharField()
    holds = serializers.CharField(source="column.key", allow_null=True)


class ImportedSerializer(serializers.Serializer[Any]):
    document = shapes.shaped(serializers.DictField(), shapes.DRAFT)
    notes = serializers.ListField(child=serializers.CharField())
    columns = TableColumnSerializer(many=True)


class AnswerSerializer(serializers.Serializer[Any]):
    value = serializers.CharField()
    words = serializers.CharField()


class QuestionSerializer(serializers.Serializer[Any]):
    option = serializers.CharField()
    cell = serializers.CharField()
    text = serializers.CharField()
    choices = AnswerSerializer(many=True)


class NotImportedSerializer(RefusalSerializer):
    question = QuestionSerializer(required=False)


class ImportView(ApiView):
    writes = Ability.READ
    parser_classes = [MultiPartParser]

    @extend_schema(
        parameters=[
            OpenApiParameter("what", str, OpenApiParameter.PATH, enum=list(IMPORTERS)),
            *(OpenApiParameter(name, str, description=words) for name, words in HELP.items()),
        ],
        request={
            "application/octet-stream": OpenApiTypes.BINARY,
            "multipart/form-data": TableFileSerializer,
        },
        responses={200: ImportedSerializer, 400: NotImportedSerializer},
    )
    def post(self, request: Request, what: str) -> Response:
        """The document made from the request's body: a table, or a file of SUNCAL or NIST's."""
        if what not in IMPORTERS:
            raise NotFound(f"What to import must be one of: {', '.join(IMPORTERS)}.")
        files = files_of(request, "into", "any document to complete")
        reading = Reading(files["file"], Options.read(options_of(request)))
        if "into" in files:
            reading.into = document_to_complete(files["into"])
        try:
            document = import_document(what, reading)
        except Question as question:
            return not_imported(question)
        columns = TableColumnSerializer(reading.places, many=True).data
        return Response({"document": document, "notes": reading.notes, "columns": columns})


def not_imported(question: Question) -> Response:
    refusal = {"errors": question.errors, "question": question}
    return Response(NotImportedSerializer(refusal).data, 400)


def options_of(request: Request) -> dict[str, str]:
    return {
        name: ",".join(values) if name in LISTS else values[-1]
        for name, values in request.query_params.lists()
    }


def files_of(request: Request, second: str, holding: str) -> dict[str, bytes]:
    """The body as `file`, or a form's `file` and its optional `second`."""
    files = {"file": request.stream}
    if request.content_type.startswith("multipart/"):
        are_single = all(len(request.FILES.getlist(name)) == 1 for name in request.data)
        if set(request.data) - {second} != {"file"} or not are_single:
            message = (
                f"Send one file, named file, and {holding} as a file named {second}. "
                "Give options in the address."
            )
            raise DocumentError.at("file", message=message)
        files = request.FILES.dict()
    return {name: it.read(limits.REQUEST_BYTES + 1) if it else b"" for name, it in files.items()}
