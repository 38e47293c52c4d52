"""The TLS proxy that the environment names, if any."""

import ipaddress
import os
from dataclasses import dataclass
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

ANY_PEER = "*"
HTTPS_PORT = 443


@dataclass(frozen=True)
class Proxy:
    host: str
    port: int
    # Where its connections come from. Forwarded headers are believed from there alone.
    peer: str

    @property
    def authority(self) -> str:
        """As a browser writes it."""
        return self.host if self.port == HTTPS_PORT else f"{self.host}:{self.port}"

    @property
    def origin(self) -> str:
        return f"https://{self.authority}"


def from_environment() -> Proxy | None:
    if not (address := os.environ.get("GUARDBAND_URL", "").strip()):
        return None
    try:
        host, port = _host_and_port(address)
    except ValueError:
        raise ImproperlyConfigured(
            "GUARDBAND_URL must be https:// and a host's name with no path, such as "
            "https://guardband.example.org. For plain HTTP, leave it unset."
        ) from None
    return Proxy(host, port, _peer())


def _host_and_port(address: str) -> tuple[str, int]:
    parts = urlsplit(address)
    has_more = parts.path.strip("/") or parts.query or parts.fragment or "@" in parts.netloc
    is_plain = address.isascii() and not any(sign.isspace() or sign == "*" for sign in address)
    if parts.scheme != "https" or not parts.hostname or has_more or not is_plain:
        raise ValueError(address)
    host = f"[{parts.hostname}]" if ":" in parts.hostname else parts.hostname
    return host, parts.port or HTTPS_PORT


def _peer() -> str:
    given = os.environ.get("GUARDBAND_PROXY", "").strip() or "127.0.0.1"
    try:
        return given if given == ANY_PEER else str(ipaddress.ip_address(given))
    except ValueError:
        raise ImproperlyConfigured(
            f"GUARDBAND_PROXY must be the proxy's IP address, or {ANY_PEER} where nothing else can "
            f"reach this server, and is {given!r}."
        ) from None
