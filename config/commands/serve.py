"""`guardband serve`: the web server, with a worker."""

import gc
import os
import signal
import sys
import threading
from argparse import Namespace
from contextlib import closing, nullcontext
from http.client import HTTPConnection, HTTPException
from typing import Any

import waitress
from django.conf import settings

import guardband
from config.child_worker import child_worker
from config.startup import migrate, start_django

THREADS = 8
EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}
CHECK_SECONDS = 5


def run(options: Namespace) -> int:
    host = f"[{options.host}]" if ":" in options.host else options.host
    everywhere = options.host in EVERY_ADDRESS
    nearby = EVERY_ADDRESS.get(options.host, host)
    if options.check:
        return _check(f"{nearby}:{options.port}")
    has_one_name = os.environ.get("GUARDBAND_URL", "").strip()
    os.environ.setdefault("GUARDBAND_HOSTS", "*" if everywhere and not has_one_name else nearby)
    start_django()
    migrate()
    from config.server_refusals import refusing_options
    from config.wsgi import application

    try:
        server = waitress.create_server(
            application,
            listen=f"{host}:{options.port}",
            threads=THREADS,
            ident="Guardband",
            **_trust(),
            **refusing_options(),
        )
    except (OSError, ValueError) as error:
        sys.exit(f"Cannot serve on {host}:{options.port} ({error}). Try another --port.")
    port = getattr(server, "effective_port", options.port)
    _announce(f"http://{nearby}:{port}")
    threading.Thread(target=_warm_up, daemon=True).start()
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda number, frame: sys.exit(0))
    with nullcontext() if options.no_worker else child_worker():
        server.run()
    return 0


def _check(address: str) -> int:
    try:
        with closing(HTTPConnection(address, timeout=CHECK_SECONDS)) as connection:
            connection.request("GET", "/health/", headers={"Host": "localhost"})
            status = connection.getresponse().status
    except (OSError, HTTPException) as error:
        sys.exit(f"No server answers at {address} ({error}).")
    if status != 200:
        sys.exit(f"The server at {address} answers with status {status}.")
    return 0


def _trust() -> dict[str, Any]:
    """Only the last forwarded address is the proxy's own word; a client wrote any others."""
    if not settings.PROXY:
        return {}
    return {
        "trusted_proxy": settings.PROXY.peer,
        "trusted_proxy_count": 1,
        "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
    }


def _announce(address: str) -> None:
    from lab.services import installation

    text = f"Guardband is serving at {address}/ (Ctrl-C stops it).\n"
    if settings.PUBLIC_ORIGIN:
        text += f"Browsers reach it through the proxy at {settings.PUBLIC_ORIGIN}/\n"
    text += f"Its data folder is {settings.DATA_FOLDER}\n"
    if installation.is_empty():
        text += "\nThis is a new installation. Create the first administrator at:\n"
        text += f"  {settings.PUBLIC_ORIGIN or address}{installation.setup_path()}\n"
    print(text, end="", flush=True)


def _warm_up() -> None:
    """Loads the numerics and the unit tables now, and not on someone's first keystroke."""
    guardband.evaluate(
        {
            "kind": "budget",
            "model": ["y = x"],
            "measurands": [{"symbol": "y", "unit": "g"}],
            "inputs": [{"symbol": "x", "value": 1, "unit": "mg"}],
        }
    )
    # What is loaded by now stays for good, and a full collection that walked it all would hold up
    # every request for over 0.1 s.
    gc.freeze()
