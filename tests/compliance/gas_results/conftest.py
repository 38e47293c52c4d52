import pytest

from tests.compliance.gas_results.gas_bench import GasBench


@pytest.fixture
def gas(bench):
    return GasBench(bench)
