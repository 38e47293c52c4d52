"""The SMTP server that the environment names, if any."""

import os
import re
from dataclasses import dataclass, field

from django.core.exceptions import ImproperlyConfigured

USUAL_PORTS = {"starttls": 587, "tls": 465, "none": 25}
ADDRESS = re.compile(r"[\w.+'=-]+@[\w.-]+", re.ASCII)


@dataclass(frozen=True)
class MailServer:
    host: str = ""
    port: int = USUAL_PORTS["starttls"]
    security: str = "starttls"
    user: str = ""
    password: str = field(default="", repr=False)
    sender: str = ""


def from_environment() -> MailServer:
    if not (host := _given("HOST")):
        return MailServer()
    security = _given("SECURITY").lower() or "starttls"
    _require(security in USUAL_PORTS, "SECURITY must be starttls, tls or none.")
    port = _given("PORT") or str(USUAL_PORTS[security])
    _require(port.isdecimal() and 0 < int(port) < 65536, "PORT must be a port's number.")
    sender = _given("FROM")
    _require(ADDRESS.fullmatch(sender), "FROM must be a bare address, such as reports@example.org.")
    user, password = _given("USER"), os.environ.get("GUARDBAND_SMTP_PASSWORD", "")
    _require(bool(user) == bool(password), "USER and GUARDBAND_SMTP_PASSWORD go together.")
    _require(security != "none" or not password, "PASSWORD is never sent without encryption.")
    return MailServer(host, int(port), security, user, password, sender)


def _given(name: str) -> str:
    return os.environ.get(f"GUARDBAND_SMTP_{name}", "").strip()


def _require(holds: object, message: str) -> None:
    if not holds:
        raise ImproperlyConfigured(f"GUARDBAND_SMTP_{message}")
