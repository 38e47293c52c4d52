import gc
import hashlib
from contextlib import ExitStack

import pytest
from django.apps import apps
from django.core.management.color import no_style
from django.db import connection
from django.db.backends.base.operations import BaseDatabaseOperations
from django.test import Client as Browser
from hypothesis import settings
from hypothesis.internal.conjecture import providers
from rest_framework.test import APIClient

from compliance.models import Certificate
from lab import jobs
from lab.access import Role
from lab.models import Client, Job, Laboratory, Person
from lab.protection import triggers
from lab.services import people
from tests import migrated
from tests.making import PASSWORD
from tests.typist import Typist

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# Hypothesis also draws on the constants of whichever modules a process has loaded so far. That
# would make its examples depend on the order of the tests, so that a run could not be repeated.
providers.is_local_module_file = lambda path: False

DATABASE_FIXTURES = {"db", "transactional_db"}


def pytest_configure(config):
    # Python's default of 700 spends a tenth of the tests' time on looking for garbage.
    gc.set_threshold(20_000)
    # As compliance.sealing does; pytest forgets the filters that an import sets.
    config.addinivalue_line("filterwarnings", "ignore:DSA is deprecated")
    stack = ExitStack()
    stack.enter_context(migrated.shared_by_the_run())
    config.add_cleanup(stack.close)


def pytest_collection_finish():
    gc.freeze()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        starts_installation = item.path.parent.name in ("browser", "config")
        has_fixture = DATABASE_FIXTURES & set(item.fixturenames)
        if starts_installation or has_fixture or item.get_closest_marker("django_db"):
            item.add_marker("database")


@pytest.fixture(scope="session", autouse=True)
def flush_protected_tables():
    """Django empties every table after a transactional test, which the triggers would refuse."""
    flush = triggers.lifted()(BaseDatabaseOperations.execute_sql_flush)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(BaseDatabaseOperations, "execute_sql_flush", flush)
        yield


@pytest.fixture
def ids_from_one(db):
    """PostgreSQL's sequences go on from earlier tests, so a generated id would name another row."""
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), apps.get_models()):
            cursor.execute(statement)


@pytest.fixture
def laboratory(db):
    return Laboratory.objects.create(pk=1, name="Test Laboratory", address="1 Example Road")


@pytest.fixture
def person(laboratory):
    """Makes an account with a role; its username is the role unless another is given."""

    def make(role, username=None, **fields):
        made = Person(
            username=username or str(role), name=f"The {username or role}", role=role, **fields
        )
        made.set_password(PASSWORD)
        made.save()
        return made

    return make


@pytest.fixture
def analyst(person):
    return person(Role.ANALYST)


@pytest.fixture
def qa_manager(person):
    return person(Role.QA_MANAGER)


@pytest.fixture
def administrator(person):
    return person(Role.ADMIN)


@pytest.fixture
def customer(laboratory):
    return Client.objects.create(name="Example Water Company", address="2 Example Street")


@pytest.fixture
def api():
    """An API client with a real token of this person's."""

    def as_person(who):
        return APIClient(HTTP_AUTHORIZATION=f"Token {people.create_token(who)}")

    return as_person


@pytest.fixture
def pages(client):
    """The page client, logged in as this person."""

    def as_person(who):
        client.force_login(who, "django.contrib.auth.backends.ModelBackend")
        return client

    return as_person


@pytest.fixture
def work(db):
    """Does the waiting jobs, as a worker would."""

    def run_all():
        for job in Job.objects.filter(status=Job.Status.WAITING).order_by("id"):
            jobs.run(job.pk)

    return run_all


@pytest.fixture
def outbox(laboratory, settings, mailoutbox):
    """Switches e-mail on, and gives the messages that Django's in-memory backend takes."""
    settings.EMAIL_HOST, settings.DEFAULT_FROM_EMAIL = "127.0.0.1", "reports@lab.example"
    Laboratory.objects.update(web_address="https://lab.example")
    return mailoutbox


@pytest.fixture
def blank_certificates(monkeypatch):
    """Issues reports without the time that a real PDF takes."""

    def make(report):
        return Certificate(report=report, pdf=b"%PDF", sha256=hashlib.sha256(b"%PDF").hexdigest())

    monkeypatch.setattr("compliance.sealing.issue.make_certificate", make)


@pytest.fixture
def editing():
    """Opens a study's editor in a session of this person's own."""

    def open_editor(person, study):
        browser = Browser()
        browser.force_login(person, "django.contrib.auth.backends.ModelBackend")
        return Typist(browser, f"/studies/{study.pk}/sync/")

    return open_editor
