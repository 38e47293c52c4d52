from django.http import Http404, HttpResponse

from lab.models import Picture


def picture_response(picture: Picture | None) -> HttpResponse:
    if not picture:
        raise Http404("There is no picture.")
    # An <img> still shows it; opened by its address, it is saved like any other upload.
    headers = {"Content-Disposition": "attachment"}
    return HttpResponse(bytes(picture.content), picture.media_type, headers=headers)
