import pytest

from tests.compliance.results.gas.gas_bench import GasBench


@pytest.fixture
def gas(bench):
    return GasBench(bench)
