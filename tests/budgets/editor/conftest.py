import pytest
from django.test import Client

from lab.services import studies
from tests import making
from tests.typist import Typist


@pytest.fixture
def editing():
    def open_editor(person, study):
        browser = Client()
        browser.force_login(person, "django.contrib.auth.backends.ModelBackend")
        return Typist(browser, f"/studies/{study.pk}/sync/")

    return open_editor


@pytest.fixture
def study(analyst):
    return making.study(analyst)


@pytest.fixture
def cadmium(analyst, study, editing):
    return editing(analyst, study)


@pytest.fixture
def blank(analyst, editing):
    return editing(analyst, studies.create(analyst, {"kind": "budget"}))
