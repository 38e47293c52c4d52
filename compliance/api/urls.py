from rest_framework.routers import SimpleRouter

from compliance.api import criteria, reports, seals
from compliance.dependents import views as dependents

router = SimpleRouter()
router.register("decision-rules", criteria.DecisionRuleViewSet, "rule")
router.register("reports", reports.ReportViewSet, "report")
router.register("seal-keys", seals.SealKeyViewSet, "seal-key")
router.register("specifications", criteria.SpecificationViewSet)

urlpatterns = [*dependents.routes(dependents.DependentsView.as_view()), *router.urls]
