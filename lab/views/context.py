from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from guardband import __version__
from lab import sessions
from lab.mail import sending


def page(request: HttpRequest) -> dict[str, object]:
    abilities = getattr(getattr(request, "user", None), "abilities", ())
    return {
        "can": {str(ability): True for ability in abilities},
        "laboratory": SimpleLazyObject(lambda: sessions.laboratory_of(request)),
        "session_seconds": lambda: sessions.seconds_left(request),
        "sends_mail": sending.is_on(),
        "software_version": __version__,
    }
