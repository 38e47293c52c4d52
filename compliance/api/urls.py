from rest_framework.routers import SimpleRouter

from compliance.api import criteria, reports

router = SimpleRouter()
router.register("decision-rules", criteria.DecisionRuleViewSet, "rule")
router.register("reports", reports.ReportViewSet, "report")
router.register("specifications", criteria.SpecificationViewSet)

urlpatterns = router.urls
