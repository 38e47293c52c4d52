"""`guardband worker`: runs background jobs."""

import os
import signal
import threading
import time
import warnings
from argparse import Namespace

from config.startup import migrate, start_django

PROCESSES = 2


def run(options: Namespace) -> int:
    start_django()
    if options.parent:
        threading.Thread(target=_stop_with, args=[options.parent], daemon=True).start()
    else:
        migrate()
    from config.celery import app

    # Celery objects to root because of pickle, which is not accepted here.
    os.environ.setdefault("C_FORCE_ROOT", "1")
    warnings.filterwarnings("ignore", "You're running the worker with superuser")
    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat", "--loglevel=WARNING"]
    app.start(["--quiet", "worker", f"--concurrency={PROCESSES}", *quiet])
    return 0


def _stop_with(parent: int) -> None:
    """Keeps a worker from outliving a server that was killed outright."""
    while os.getppid() == parent:
        time.sleep(1)
    os.kill(os.getpid(), signal.SIGTERM)
