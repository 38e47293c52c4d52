import pytest

from lab.access import Role
from tests.compliance.bench import Bench


@pytest.fixture
def bench(analyst, qa_manager, customer):
    return Bench(analyst, qa_manager, customer)


@pytest.fixture
def recipient(person, customer):
    return person(Role.CLIENT, client=customer)
