"""A real server, asked as a TLS proxy asks it."""

import re
import subprocess
import sys
from http.cookies import SimpleCookie
from urllib.parse import urlencode, urlsplit

import pytest
from django.core.exceptions import ImproperlyConfigured

from config import environment, proxy
from tests import live
from tests.deployment.steps import ask, free_port, is_listening, running, wait_for
from tests.lab.test_accounts import SETUP

HOST = "lab.example:8443"
ORIGIN = f"https://{HOST}"
FORWARDED = {"Host": HOST, "X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.1"}


@pytest.fixture(scope="module")
def behind_proxy(tmp_path_factory):
    with live.installation(tmp_path_factory.mktemp("data")) as plain:
        given, port = plain | {"GUARDBAND_URL": f"{ORIGIN}/"}, free_port()
        command = [*live.COMMAND, "serve", "--no-worker", "--port", str(port)]
        with running(command, env=given, stdout=subprocess.PIPE, text=True) as server:
            link = next(line for line in server.stdout if "/setup/" in line).strip()
            wait_for(lambda: is_listening(port), server)
            yield given, port, link


def post(port, path, typed, headers=()):
    page = ask(port, path, FORWARDED)
    token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', page.body.decode())[1]
    sent = FORWARDED | {
        "Origin": ORIGIN,
        "Cookie": page.headers["Set-Cookie"].split(";")[0],
        "Content-Type": "application/x-www-form-urlencoded",
    }
    return ask(port, path, sent | dict(headers), urlencode(typed | {"csrfmiddlewaretoken": token}))


@pytest.mark.once
def test_djangos_deployment_check_is_clean(behind_proxy):
    words = ["manage", "check", "--deploy", "--fail-level", "DEBUG"]
    done = live.command(behind_proxy[0], *words)
    assert done.stdout == "System check identified no issues (0 silenced).\n", done.stderr


@pytest.mark.once
def test_a_login_through_the_proxy_gets_secure_cookies_and_hsts(behind_proxy):
    _, port, link = behind_proxy
    assert link.startswith(f"{ORIGIN}/setup/")
    path = urlsplit(link).path
    assert post(port, path, SETUP, {"Origin": "https://other.example"}).status == 403
    answer = post(port, path, SETUP)
    cookies = SimpleCookie("; ".join(answer.headers.get_all("Set-Cookie")))
    assert {name: it["secure"] for name, it in cookies.items()} == {"csrftoken": 1, "sessionid": 1}
    assert answer.headers["Strict-Transport-Security"].startswith("max-age=31536000;")
    session = {"Cookie": f"sessionid={cookies['sessionid'].value}"}
    assert f'value="{ORIGIN}"' in ask(port, "/laboratory/", FORWARDED | session).body.decode()


@pytest.mark.once
def test_plain_http_is_sent_on_but_for_the_health_check_and_other_names_are_refused(behind_proxy):
    port = behind_proxy[1]
    assert ask(port, "/login/").headers["Location"] == f"{ORIGIN}/login/"
    assert ask(port, "/health/").json()["status"] == "ok"
    assert ask(port, "/login/", FORWARDED | {"Host": "other.example"}).status == 400


@pytest.mark.once
@pytest.mark.skipif(sys.platform != "linux", reason="It needs a second loopback address.")
def test_forwarded_headers_are_believed_from_the_proxy_alone(behind_proxy):
    answer = ask(behind_proxy[1], "/login/", FORWARDED, source="127.0.0.2")
    assert answer.status == 301


@pytest.mark.once
def test_a_lock_follows_the_address_that_the_proxy_added(behind_proxy):
    def guess(addresses):
        typed = {"username": "someone", "password": "wrong"}
        return post(behind_proxy[1], "/login/", typed, {"X-Forwarded-For": addresses}).status

    assert [guess(f"198.51.100.{claimed}, 192.0.2.7") for claimed in range(10)] == [200] * 9 + [429]
    assert guess("192.0.2.7, 192.0.2.8") == 200


@pytest.mark.parametrize(
    ("given", "origin"),
    [
        ("https://Lab.Example:443/", "https://lab.example"),
        (" https://[2001:db8::1]:8443", "https://[2001:db8::1]:8443"),
    ],
)
def test_the_address_is_read_as_a_browser_writes_it(monkeypatch, given, origin):
    monkeypatch.setenv("GUARDBAND_URL", given)
    assert proxy.from_environment().origin == origin


@pytest.mark.parametrize(
    "given",
    [
        *("lab.example", "http://lab.example", "https://", "https://lab.example/guardband"),
        *("https://lab.example:port", "https://me@lab.example", "https://*.example", "https://a b"),
    ],
)
def test_an_address_that_would_not_work_is_refused(monkeypatch, given):
    monkeypatch.setenv("GUARDBAND_URL", given)
    with pytest.raises(ImproperlyConfigured, match="GUARDBAND_URL must be https://"):
        proxy.from_environment()


def test_a_proxy_is_named_by_its_address(monkeypatch):
    monkeypatch.setenv("GUARDBAND_URL", ORIGIN)
    monkeypatch.setenv("GUARDBAND_PROXY", "proxy.example")
    with pytest.raises(ImproperlyConfigured, match="the proxy's IP address"):
        proxy.from_environment()


@pytest.mark.parametrize("given", ["1", "-5", "1.5", "an hour", "9" * 20])
def test_a_session_length_that_would_not_work_is_refused(monkeypatch, given):
    monkeypatch.setenv("GUARDBAND_IDLE_MINUTES", given)
    with pytest.raises(ImproperlyConfigured, match="GUARDBAND_IDLE_MINUTES must be a whole number"):
        environment.whole_number("GUARDBAND_IDLE_MINUTES", 60, least=2)
