import pytest
from django.apps import apps
from django.core.management.color import no_style
from django.db import connection
from hypothesis.internal.cache import LRUCache
from hypothesis.internal.conjecture import providers
from hypothesis.internal.constants_ast import Constants

from tests.compliance.sealing.tampering import UNSEALED


@pytest.fixture(autouse=True)
def same_examples_every_time(monkeypatch):
    """Hypothesis also draws on constants in whichever modules earlier tests happened to load."""
    monkeypatch.setattr(providers, "_get_local_constants", Constants)
    monkeypatch.setattr(providers, "CONSTANTS_CACHE", LRUCache(1024))


@pytest.fixture
def ids_from_one(db):
    """PostgreSQL's sequences go on from earlier tests, so a generated id would name another row."""
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), apps.get_models()):
            cursor.execute(statement)


@pytest.fixture
def printed(monkeypatch):
    """The pages that were handed to WeasyPrint, which is spared the work of laying them out."""
    pages = []

    class Unprinted:
        def __init__(self, string, **options):
            pages.append(string)

        def write_pdf(self, **options):
            return UNSEALED

    monkeypatch.setattr("weasyprint.HTML", Unprinted)
    return pages
