"""The exchange between a self-saving editor and the server; see static/js/editor.js."""

from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import wraps
from typing import Any

from django.http import HttpResponse, JsonResponse
from django.template.loader import render_to_string

from guardband.documents import Json, parse
from guardband.errors import DocumentError
from guardband.json_text import read_json
from lab import sheets
from lab.models import Draft
from lab.views.guard import Request, View


def takes_change(view: Callable[..., HttpResponse]) -> View:
    """Hands the view the posted `change`."""

    @wraps(view)
    def with_change(request: Request, **arguments: Any) -> HttpResponse:
        try:
            return view(request, change=parse(sheets.Change, read_json(request.body)), **arguments)
        except DocumentError as error:
            return JsonResponse({"errors": error.errors}, status=400)

    return with_change


def editor_reply(
    request: Request,
    draft: Draft,
    template: str,
    context: Json,
    conflicts: Sequence[sheets.Conflict] = (),
    refusal: str = "",
) -> HttpResponse:
    reply = {
        "html": render_to_string(template, context, request),
        "conflicts": [asdict(conflict) for conflict in conflicts],
        "refusal": refusal,
        "version": draft.version,
        "edited_by": "" if draft.edited_by_id == request.user.pk else draft.edited_by.name,
    }
    return JsonResponse(reply, status=412 if conflicts else 200)
