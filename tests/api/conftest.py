import json

import pytest
import requests

from tests import live
from tests.compliance.bench import Bench


@pytest.fixture
def bench(analyst, qa_manager, customer):
    return Bench(analyst, qa_manager, customer)


class Demo:
    """The example laboratory, on a real server with its worker."""

    def __init__(self, url, accounts):
        self.url, self.accounts = url, {it["username"]: it for it in accounts}

    def ask(self, method, path, username="analyst", key=None, **options):
        headers = {"Authorization": f"Token {self.accounts[username]['token']}"}
        headers |= {"Idempotency-Key": key} if key else {}
        address = path if path.startswith(self.url) else f"{self.url}/api/v1/{path}"
        return requests.request(method, address, headers=headers, timeout=60, **options)


@pytest.fixture(scope="module")
def demo(tmp_path_factory):
    with live.installation(tmp_path_factory.mktemp("demo")) as environment:
        accounts = json.loads(live.command(environment, "demo", "--json").stdout)["accounts"]
        with live.serving(environment) as server:
            yield Demo(server.url, accounts)
