import pytest

from tests.gas.analyses import making


@pytest.fixture
def method(analyst, qa_manager):
    return making.method(analyst, qa_manager)


@pytest.fixture
def stored(analyst, method):
    return making.analysis(analyst, method)
