from django.urls import path
from rest_framework.routers import SimpleRouter

from lab.api import (
    audit,
    calculations,
    directory,
    downloads,
    equipment,
    importing,
    selftests,
    studies,
)

router = SimpleRouter()
router.register("audit", audit.AuditViewSet, "audit")
router.register("calibrations", equipment.CalibrationViewSet)
router.register("equipment", equipment.EquipmentViewSet)
router.register("clients", directory.ClientViewSet)
router.register("jobs", calculations.JobViewSet, "job")
router.register("methods", directory.MethodViewSet)
router.register("people", directory.PersonViewSet)
router.register("revisions", studies.RevisionViewSet)
router.register("selftests", selftests.SelfTestViewSet, "selftest")
router.register("studies", studies.StudyViewSet)

laboratory = directory.LaboratoryViewSet.as_view({"get": "retrieve", "patch": "partial_update"})
logo = directory.LaboratoryViewSet.as_view({"get": "logo", "post": "set_logo"})
no_logo = directory.LaboratoryViewSet.as_view({"post": "remove_logo"})

urlpatterns = [
    path("evaluate/", calculations.EvaluateView.as_view(), name="evaluate"),
    path("import/<str:what>/", importing.ImportView.as_view(), name="import"),
    path("laboratory/", laboratory, name="laboratory"),
    path("laboratory/logo/", logo, name="laboratory-logo"),
    path("laboratory/logo/remove/", no_logo, name="laboratory-remove-logo"),
    path(
        "studies/<int:pk>/download/<str:what>/",
        downloads.DraftView.as_view(),
        name="study-download",
    ),
    path(
        "revisions/<int:pk>/download/<str:what>/",
        downloads.RevisionView.as_view(),
        name="revision-download",
    ),
    *router.urls,
]
