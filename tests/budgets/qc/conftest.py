import pytest

from lab.models import Method
from lab.services import records
from tests.budgets.qc import making


@pytest.fixture
def method(analyst):
    return records.save(analyst, Method(), {"name": "Ammonium by FIA", "measurand": "Ammonium"})


@pytest.fixture
def control(analyst, method):
    return making.control(analyst, method)
