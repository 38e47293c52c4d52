"""docker-compose.yml, with its own commands and health checks run on this machine."""

import json
import os
import re
import secrets
import shutil
import subprocess
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest
import yaml

from tests import live
from tests.compliance.bench import text_of
from tests.deployment.steps import (
    ROOT,
    ask,
    build_context,
    free_port,
    is_listening,
    output,
    running,
    wait_for,
)
from tests.faults.servers import require

FILE = (ROOT / "docker-compose.yml").read_text()
SECRETS = ["GUARDBAND_AUDIT_KEY", "GUARDBAND_SECRET_KEY", "POSTGRES_PASSWORD", "REDIS_PASSWORD"]
VARIABLE = re.compile(r"\$\{(\w+):([-?])([^}]*)\}")


def services_with(variables):
    def filled(match):
        name, sign, otherwise = match.groups()
        return variables[name] if sign == "?" else variables.get(name, otherwise)

    parsed = json.dumps(yaml.safe_load(FILE)["services"])
    return json.loads(VARIABLE.sub(filled, parsed))


def test_no_secret_has_a_default():
    uses = VARIABLE.findall(FILE)
    assert len(uses) == FILE.count("$")
    assert sorted({name for name, sign, _ in uses if sign == "?"}) == SECRETS
    assert {sign for name, sign, _ in uses if name in SECRETS} == {"?"}
    assert ".env" in (ROOT / ".gitignore").read_text()


def test_the_services_fit_together_and_only_web_is_reachable_and_only_from_the_host():
    services = services_with({name: name.lower() for name in SECRETS})
    given, made = services["web"]["environment"], services["postgres"]["environment"]
    login = f"{made['POSTGRES_USER']}:{made['POSTGRES_PASSWORD']}"
    assert given["DATABASE_URL"] == f"postgres://{login}@postgres:5432/{made['POSTGRES_DB']}"
    assert services["worker"]["environment"] == given
    ports = [port for service in services.values() for port in service.get("ports", [])]
    assert ports == ["127.0.0.1:8000:8000"]
    mounted = {it.split(":")[0] for each in services.values() for it in each.get("volumes", [])}
    assert mounted == set(yaml.safe_load(FILE)["volumes"])


def test_the_image_is_not_root_and_has_what_run_installs_for_pdfs():
    dockerfile = (ROOT / "Dockerfile").read_text()
    assert re.findall(r"^USER (\w+)", dockerfile, re.M) == ["guardband"]
    packages = re.search(r"install_system_packages (libpango.*?) \|\|", (ROOT / "run").read_text())
    assert set(packages[1].split()) <= set(dockerfile.split())


class Native:
    """Stands in for Docker: each container is a process, and the network is the loopback."""

    def __init__(self, folder, installed, database_url, stack):
        self.folder, self.installed, self.stack = folder, installed, stack
        self.database_url, self.port, self.redis_port = database_url, free_port(), free_port()
        variables = {name: secrets.token_hex(32) for name in SECRETS}
        self.services = services_with(variables | {"GUARDBAND_PORT": str(self.port)})

    def place(self, name, number=0):
        """Workers share a host's name here, so only a folder each keeps their health apart."""
        folder = self.folder / f"{name}-{number}"
        folder.mkdir(exist_ok=True)
        given = self.installed.environment | self.services[name]["environment"]
        given |= {"GUARDBAND_DATA": folder, "PGPORT": str(urlsplit(self.database_url).port or 5432)}
        if "REDIS_URL" in given:
            queue = given["REDIS_URL"].replace("@redis:6379", f"@127.0.0.1:{self.redis_port}")
            given |= {"REDIS_URL": queue, "DATABASE_URL": self.database_url}
        return {"cwd": folder, "env": given}

    def on_loopback(self, command):
        program, *words = (word.replace("0.0.0.0", "127.0.0.1") for word in command)
        port = str(self.redis_port)
        more = {"redis-server": ["--bind", "127.0.0.1", "--port", port], "redis-cli": ["-p", port]}
        return [program, *more.get(program, []), *words]

    def start(self, name, number=0):
        command = self.on_loopback(self.services[name]["command"])
        return self.stack.enter_context(running(command, **self.place(name, number)))

    def is_healthy(self, name, number=0):
        kind, *command = self.services[name]["healthcheck"]["test"]
        assert kind == "CMD"
        place = self.place(name, number)
        return (
            subprocess.run(self.on_loopback(command), capture_output=True, **place).returncode == 0
        )


@pytest.fixture
def native(tmp_path, install):
    has_database = os.environ.get("DATABASE_URL", "").startswith("postgres")
    has_tools = all(map(shutil.which, ["redis-server", "redis-cli", "pg_isready"]))
    require(has_database and has_tools, "Redis, or PostgreSQL at DATABASE_URL,")
    with live.installation(tmp_path, blank=True) as environment, ExitStack() as stack:
        installed = install(build_context(tmp_path / "source"))
        yield Native(tmp_path, installed, environment["DATABASE_URL"], stack)


def issue_a_certificate(port, manager):
    headers = {"Authorization": f"Token {manager['token']}", "Content-Type": "application/json"}
    waiting = ask(port, "/api/v1/reports/?status=submitted", headers).json()["results"][0]
    path = f"/api/v1/reports/{waiting['id']}/"
    report = ask(port, path, headers).json()
    approval = {
        "password": manager["password"],
        "content_hash": report["content_hash"],
        "seen_warnings": [each["key"] for each in report["concerns"]],
        "reason": "Checked.",
    }
    approved = ask(port, f"{path}approve/", headers, json.dumps(approval))
    assert approved.status == 200, approved.body
    wait_for(lambda: ask(port, path, headers).json()["status"] == "issued")
    return approved.json()["number"], ask(port, f"{path}certificate/", headers).body


@pytest.mark.once
def test_the_files_commands_turn_healthy_and_issue_a_certificate(native):
    assert [native.is_healthy(it) for it in ("postgres", "redis", "web", "worker")] == [1, 0, 0, 0]
    redis = native.start("redis")
    wait_for(lambda: native.is_healthy("redis"), redis)

    # Together and on an empty database, as `docker compose up` starts them.
    web = native.start("web")
    count = native.services["worker"]["deploy"]["replicas"]
    workers = [native.start("worker", number) for number in range(count)]
    wait_for(lambda: is_listening(native.port), web)
    assert native.is_healthy("web")
    demo = output("guardband", "demo", "--json", **native.place("web"))
    wait_for(lambda: native.is_healthy("worker", 0) and native.is_healthy("worker", 1), *workers)

    manager = next(it for it in json.loads(demo)["accounts"] if it["role"] == "qa_manager")
    number, pdf = issue_a_certificate(native.port, manager)
    assert number in text_of(pdf)
    assert not (native.folder / "web-0" / "workers").exists()

    for process in (web, *workers):
        process.terminate()
    assert [process.wait(60) for process in (web, *workers)] == [0, 0, 0]
