"""`guardband serve`: the web server, with a worker."""

import gc
import os
import signal
import sys
import threading
from argparse import Namespace

import waitress
from django.conf import settings

import guardband
from config.child_worker import child_worker
from config.startup import migrate, start_django

THREADS = 8
EVERY_ADDRESS = ("0.0.0.0", "::")


def run(options: Namespace) -> int:
    host = f"[{options.host}]" if ":" in options.host else options.host
    everywhere = options.host in EVERY_ADDRESS
    os.environ.setdefault("GUARDBAND_HOSTS", "*" if everywhere else host)
    start_django()
    migrate()
    from config.wsgi import application

    try:
        server = waitress.create_server(
            application, listen=f"{host}:{options.port}", threads=THREADS, ident="Guardband"
        )
    except (OSError, ValueError) as error:
        sys.exit(f"Cannot serve on {host}:{options.port} ({error}). Try another --port.")
    port = getattr(server, "effective_port", options.port)
    _announce(f"http://{'127.0.0.1' if everywhere else host}:{port}")
    threading.Thread(target=_warm_up, daemon=True).start()
    for stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop, lambda number, frame: sys.exit(0))
    with child_worker():
        server.run()
    return 0


def _announce(address: str) -> None:
    from lab.services import installation

    text = f"Guardband is serving at {address}/ (Ctrl-C stops it).\n"
    text += f"Its data folder is {settings.DATA_FOLDER}\n"
    if installation.is_empty():
        text += "\nThis is a new installation. Create the first administrator at:\n"
        text += f"  {address}{installation.setup_path()}\n"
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
