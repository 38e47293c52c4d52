import pytest

from lab.services import studies
from tests import making


@pytest.fixture
def study(analyst):
    return making.study(analyst)


@pytest.fixture
def cadmium(analyst, study, editing):
    return editing(analyst, study)


@pytest.fixture
def blank(analyst, editing):
    return editing(analyst, studies.create(analyst, {"kind": "budget"}))
