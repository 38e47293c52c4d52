"""The schema and its browser, whose refusals have the shape of all others."""

from functools import cache
from typing import Any

from drf_spectacular import views
from drf_spectacular.generators import SchemaGenerator
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView


@cache
def whole_schema() -> Any:
    """It takes a second or two, anyone may ask, and it changes only with the release."""
    return SchemaGenerator().get_schema(public=True)  # type: ignore[no-untyped-call]


class _Remembered(SchemaGenerator):
    def get_schema(self, request: object = None, public: bool = False) -> Any:
        return whole_schema()


class _RefusingInJson(APIView):
    def handle_exception(self, exc: Exception) -> Response:
        request: Request = self.request
        request.accepted_renderer = JSONRenderer()
        request.accepted_media_type = JSONRenderer.media_type
        return super().handle_exception(exc)


class SchemaView(_RefusingInJson, views.SpectacularAPIView):
    generator_class = _Remembered


class BrowserView(_RefusingInJson, views.SpectacularSwaggerSplitView):
    template_name = "api_docs.html"
