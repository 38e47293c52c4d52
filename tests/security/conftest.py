from xml.etree.ElementTree import Element

import pytest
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
def printed(monkeypatch):
    """The pages that were handed to WeasyPrint, which is spared the work of laying them out."""
    pages = []

    class Unprinted:
        def __init__(self, string, **options):
            pages.append(string)
            self.etree_element = Element("html")

        def write_pdf(self, **options):
            return UNSEALED

    monkeypatch.setattr("weasyprint.HTML", Unprinted)
    return pages
