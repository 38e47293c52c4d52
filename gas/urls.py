from django.urls import include, path

from gas.analyses.views import entering, stored

urlpatterns = [
    path("", include("gas.standards.urls")),
    path("gas-analyses/", stored.index, name="gas-analyses"),
    path("gas-analyses/new/", entering.new, name="gas-analysis-new"),
    path("gas-analyses/<int:pk>/", stored.detail, name="gas-analysis"),
    path("gas-analyses/<int:pk>/pdf/", stored.pdf, name="gas-analysis-pdf"),
    path("gas-analyses/<int:pk>/void/", stored.void, name="gas-analysis-void"),
]
