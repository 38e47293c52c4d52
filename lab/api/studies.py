from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from guardband.errors import DocumentError
from lab import sources
from lab.access import Ability
from lab.api import shapes
from lab.api.approval import ApprovalSerializer, ReturnSerializer, signature_of
from lab.api.authentication import person_of
from lab.api.calculations import JobSerializer, accepted
from lab.api.examples import DENSITY, example
from lab.api.records import (
    IF_MATCH,
    PDF,
    RECORD_FIELDS,
    ModelSerializer,
    ReadViewSet,
    RecordViewSet,
    Strict,
    body,
    query,
    seen_version,
)
from lab.models import Job, Revision, Study
from lab.offers import LinkingKind
from lab.pdf import pdf_response
from lab.services import comparing, draft_results, printing, revisions, studies


class RevisionSummarySerializer(ModelSerializer[Revision]):
    updated_at = serializers.DateTimeField(read_only=True)

    class Meta:
        model = Revision
        fields = [
            *("id", "study", "number", "status", "summary", "content_hash", "software_version"),
            *("author", "note", "created_at", "decided_by", "decided_at", "comment"),
            *("self_approved", "updated_at"),
        ]


class LinkSerializer(Strict):
    symbol = serializers.CharField(help_text="The input that takes the figure.")
    source = serializers.CharField(  # type: ignore[assignment]
        source="offer.source", help_text="Like `equipment:3:calibration` or `study:12:c_Cd`."
    )


class RevisionSerializer(RevisionSummarySerializer):
    document = shapes.shaped(serializers.JSONField(), shapes.DOCUMENT)
    result = shapes.shaped(serializers.JSONField(), shapes.RESULT)
    links = LinkSerializer(many=True, read_only=True)

    class Meta(RevisionSummarySerializer.Meta):
        fields = [*RevisionSummarySerializer.Meta.fields, "document", "result", "links"]


@example({"title": "Density of the batch", "document": DENSITY})
class StudySerializer(ModelSerializer[Study]):
    document = shapes.shaped(
        serializers.JSONField(
            help_text="The working draft. Send one that evaluates, or just a `kind` and a `title`."
        ),
        shapes.DRAFT,
    )
    latest_revision = RevisionSummarySerializer(source="latest", read_only=True, allow_null=True)

    class Meta:
        model = Study
        fields = [*RECORD_FIELDS, "kind", "title", "method", "document", "latest_revision"]
        read_only_fields = ["kind"]
        extra_kwargs = {"title": {"required": False}}


@example({"note": "Checked against the worksheet."})
class SubmissionSerializer(Strict):
    note = serializers.CharField(required=False, allow_blank=True, max_length=10_000)


class RevisionApprovalSerializer(ApprovalSerializer):
    comment = serializers.CharField(default="", allow_blank=True, max_length=10_000)
    adopt = serializers.BooleanField(
        default=False, help_text="Move the methods that use an earlier revision on to this one."
    )


class OfferSearchSerializer(serializers.Serializer[Any]):
    words = serializers.CharField(default="", allow_blank=True, help_text="Part of a name.")


class OfferSerializer(serializers.Serializer[Any]):
    source = serializers.CharField(help_text="To send to `link/`.")  # type: ignore[assignment]
    label = serializers.CharField()  # type: ignore[assignment]
    holds = serializers.CharField(help_text="`figure`, or the kind of table.")
    value = serializers.FloatField(allow_null=True)
    unit = serializers.CharField()


class OffersSerializer(serializers.Serializer[Any]):
    offers = OfferSerializer(many=True)
    has_more = serializers.BooleanField(help_text="If so, narrow the search.")


class StatesSerializer(serializers.Serializer[Any]):
    old = serializers.CharField(help_text="A revision's number, or `draft`.")
    new = serializers.CharField(default=comparing.DRAFT, help_text="Likewise.")


class DifferenceSerializer(serializers.Serializer[Any]):
    section = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    before = serializers.CharField(allow_null=True)
    after = serializers.CharField(allow_null=True)


class ComparisonSerializer(serializers.Serializer[Any]):
    differences = DifferenceSerializer(many=True)


class StudyViewSet(RecordViewSet[Study]):
    queryset = Study.objects.prefetch_related("revisions")
    serializer_class = StudySerializer
    filterset_fields = ["kind", "method", "title"]
    search_fields = ["title"]

    def save(self, record: Study, changes: dict[str, Any], version: int | None) -> Study:
        actor = person_of(self.request)
        if record.pk:
            return studies.change(actor, record, changes, version)
        document = changes["document"]
        if "title" in changes and isinstance(document, dict):
            document = {**document, "title": changes["title"]}
        return studies.create(actor, document, changes.get("method"))

    @extend_schema(
        request=SubmissionSerializer,
        parameters=[IF_MATCH],
        responses={201: RevisionSerializer, 202: JobSerializer},
    )
    @action(["post"], detail=True)
    def submit(self, request: Request, pk: str) -> Response:
        """Freezes the draft as a revision. For heavy work, a job's result names the revision."""
        study, given = self.get_object(), body(request, SubmissionSerializer)
        outcome = revisions.submit(person_of(request), study, seen_version(request), **given)
        if isinstance(outcome, Job):
            return accepted(outcome)
        return Response(RevisionSerializer(outcome).data, 201)

    @extend_schema(request=LinkSerializer, parameters=[IF_MATCH])
    @action(["post"], detail=True)
    def link(self, request: Request, pk: str) -> Response:
        """Has an input take what a source offers now. Send it again to bring it up to date."""
        study, given = self.get_object(), body(request, LinkSerializer)
        names = given["symbol"], given["offer"]["source"]
        return self.answer(studies.link(person_of(request), study, *names, seen_version(request)))

    @extend_schema(parameters=[OfferSearchSerializer], responses=OffersSerializer)
    @action(detail=True)
    def offers(self, request: Request, pk: str) -> Response:
        """The equipment and approved studies that this study could link to."""
        study, words = self.get_object(), query(request, OfferSearchSerializer)["words"]
        takes = study.handler.takes if isinstance(study.handler, LinkingKind) else ()
        found = [sources.search(words, study, holds) for holds in takes]
        offers = [offer for group, _is_cut in found for offer in group]
        has_more = any(is_cut for _group, is_cut in found)
        return Response(OffersSerializer({"offers": offers, "has_more": has_more}).data)

    @extend_schema(parameters=[StatesSerializer], responses=ComparisonSerializer)
    @action(detail=True)
    def compare(self, request: Request, pk: str) -> Response:
        """What differs between two revisions, or a revision and the draft, in words."""
        study, given = self.get_object(), query(request, StatesSerializer)
        states = [comparing.DRAFT, *(str(it.number) for it in study.revisions.all())]
        for name, state in given.items():
            if state not in states:
                raise DocumentError.at(name, message=f"This must be one of: {', '.join(states)}.")
        found = comparing.between(study, **given)
        return Response(ComparisonSerializer({"differences": found}).data)

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(["post"], detail=True)
    def calculate(self, request: Request, pk: str) -> Response:
        """Evaluates the draft as a job, Monte Carlo included."""
        return accepted(draft_results.calculate(person_of(request), self.get_object()))

    @extend_schema(responses=PDF)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        study = self.get_object()
        return pdf_response(printing.draft_pdf(study), study.title)


class RevisionViewSet(ReadViewSet[Revision]):
    queryset = Revision.objects.all()
    writes = Ability.APPROVE
    changed_at = Revision.UPDATED_AT
    filterset_fields = ["study", "status", "author"]
    search_fields = ["study__title"]

    def get_serializer_class(self) -> type[RevisionSummarySerializer]:
        return RevisionSummarySerializer if self.action == "list" else RevisionSerializer

    @extend_schema(request=RevisionApprovalSerializer)
    @action(["post"], detail=True)
    def approve(self, request: Request, pk: str) -> Response:
        revision, given = self.get_object(), body(request, RevisionApprovalSerializer)
        signature = signature_of(request, given)
        return self.answer(revisions.approve(signature, revision, given["comment"], given["adopt"]))

    @extend_schema(request=ReturnSerializer)
    @action(["post"], detail=True, url_path="return", url_name="return")
    def send_back(self, request: Request, pk: str) -> Response:
        revision, given = self.get_object(), body(request, ReturnSerializer)
        return self.answer(revisions.send_back(person_of(request), revision, given["comment"]))

    @extend_schema(request=None, parameters=[IF_MATCH], responses=StudySerializer)
    @action(["post"], detail=True, writes=Ability.ENTER)
    def restore(self, request: Request, pk: str) -> Response:
        """Makes the study's draft a copy of this revision. `If-Match` is the study's ETag."""
        study = studies.restore(person_of(request), self.get_object(), seen_version(request))
        return Response(StudySerializer(study).data, headers={"ETag": f'"{study.version}"'})

    @extend_schema(responses=PDF)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        revision = self.get_object()
        return pdf_response(printing.revision_pdf(revision), str(revision))
