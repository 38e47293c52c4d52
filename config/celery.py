import threading

from celery import Celery
from celery.signals import worker_ready

app = Celery("guardband")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()


def start_watching_jobs(**signal: object) -> None:
    from lab.jobs import watch

    threading.Thread(target=watch, daemon=True).start()


worker_ready.connect(start_watching_jobs)
