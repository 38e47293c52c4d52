from django.urls import URLPattern, URLResolver, include, path

from lab.api.browsing import BrowserView, SchemaView
from lab.middleware import with_inline_styles

api: list[URLPattern | URLResolver] = [
    path("", include("lab.api.urls")),
    path("", include("budgets.qc.api")),
    path("", include("gas.standards.api")),
    path("", include("gas.analyses.api")),
    path("", include("compliance.api.urls")),
    path("schema/", SchemaView.as_view(), name="schema"),
    path("docs/", with_inline_styles(BrowserView.as_view(url_name="api:schema")), name="docs"),
]

urlpatterns = [
    path("", include("lab.urls")),
    path("", include("budgets.urls")),
    path("", include("gas.urls")),
    path("", include("compliance.urls")),
    path("api/v1/", include((api, "api"))),
]

handler400 = "lab.views.errors.bad_request"
handler403 = "lab.views.errors.forbidden"
handler404 = "lab.views.errors.not_found"
handler500 = "lab.views.errors.server_error"
