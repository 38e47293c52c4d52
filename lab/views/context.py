from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from guardband import __version__
from lab.mail import sending
from lab.models import Laboratory


def page(request: HttpRequest) -> dict[str, object]:
    abilities = getattr(getattr(request, "user", None), "abilities", ())
    return {
        "can": {str(ability): True for ability in abilities},
        "laboratory": SimpleLazyObject(Laboratory.objects.first),
        "sends_mail": sending.is_on(),
        "software_version": __version__,
    }
