import os
from pathlib import Path

import pytest

from tests import smtp
from tests.faults.servers import Postgres, Redis, require
from tests.faults.site import Site


@pytest.fixture(scope="module")
def postgres():
    with Postgres() as server:
        server.start()
        yield server


@pytest.fixture(scope="module")
def redis():
    with Redis() as server:
        server.start()
        yield server


@pytest.fixture(scope="module")
def mail_server(tmp_path_factory):
    with smtp.serving(tmp_path_factory.mktemp("mail") / "key.pem") as server:
        yield server


@pytest.fixture(scope="module")
def installed(services, mail_server, tmp_path_factory):
    """One for each module, with the settings that its `services` give and no others."""
    require(Path("/proc/self/stat").exists(), "/proc, which lists processes,")
    inherited = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith(("GUARDBAND_", "DATABASE_URL", "REDIS_URL"))
    }
    own = {
        "GUARDBAND_DATA": str(tmp_path_factory.mktemp("data")),
        "GUARDBAND_SMTP_HOST": "127.0.0.1",
        "GUARDBAND_SMTP_PORT": str(mail_server.server_address[1]),
        "GUARDBAND_SMTP_SECURITY": "none",
        "GUARDBAND_SMTP_FROM": "reports@lab.example",
    }
    with Site(inherited | own | services) as site:
        yield site


@pytest.fixture
def site(installed):
    """Running, also after a test that stopped it."""
    installed.start()
    return installed
