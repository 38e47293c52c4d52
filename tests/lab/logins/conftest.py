import time
from datetime import UTC, datetime, timedelta

import pytest


class Clock:
    """Stands still until it is moved on."""

    def __init__(self):
        self.seconds = time.time()

    def move(self, **by):
        self.seconds += timedelta(**by).total_seconds()

    def time(self):
        return self.seconds

    def now(self):
        return datetime.fromtimestamp(self.seconds, UTC)


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    made = Clock()
    monkeypatch.setattr("lab.sessions.time", made)
    monkeypatch.setattr("lab.views.login.time", made)
    monkeypatch.setattr("django.utils.timezone.now", made.now)
    monkeypatch.setattr("axes.handlers.proxy.now", made.now)
    return made
