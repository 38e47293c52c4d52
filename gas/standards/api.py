from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.routers import SimpleRouter

from gas.models import CertifiedComposition
from gas.standards import services
from gas.standards.lines import Line
from guardband.errors import DocumentError
from lab.api import shapes
from lab.api.authentication import person_of
from lab.api.records import RECORD_FIELDS, ModelSerializer, RecordViewSet


@extend_schema_field({"type": "array", "items": shapes.of_model(Line)})
class LinesField(serializers.JSONField):
    """Checked by the service, which names the line and the key of a fault."""


class CertifiedCompositionSerializer(ModelSerializer[CertifiedComposition]):
    components = LinesField(
        help_text="Each has `name`, `fraction`, `unit` (such as `mol %`, `mol/mol` or `ppm`), "
        "`uncertainty` and `coverage_factor`, and may have `uncertainty_unit` (a unit, or "
        "`% relative`). The balance may have a `name` alone."
    )

    class Meta:
        model = CertifiedComposition
        fields = [*RECORD_FIELDS, "calibration", "components"]


class CertifiedCompositionViewSet(RecordViewSet[CertifiedComposition]):
    queryset = CertifiedComposition.objects.all()
    serializer_class = CertifiedCompositionSerializer
    filterset_fields = ["calibration", "calibration__equipment"]
    search_fields = ["calibration__certificate_number"]

    def save(
        self, record: CertifiedComposition, changes: dict[str, Any], version: int | None
    ) -> CertifiedComposition:
        calibration = changes.get("calibration") or record.calibration
        if record.pk and calibration != record.calibration:
            message = "A composition stays with its certificate."
            raise DocumentError.at("calibration", message=message)
        lines = changes.get("components", record.components)
        seen = version if record.pk else services.NONE_YET
        return services.save_composition(person_of(self.request), calibration, lines, seen)


router = SimpleRouter()
router.register("certified-compositions", CertifiedCompositionViewSet, "certified-composition")
urlpatterns = router.urls
