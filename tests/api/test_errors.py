"""Whatever goes wrong under the API's root has the one shape."""

import pytest
from django.db import OperationalError
from django.urls import NoReverseMatch, reverse

from guardband import limits
from lab.models import Client
from tests.api.routes import ROOT, routes

CLIENTS, JSON = f"{ROOT}clients/", "application/json"


def assert_refusal(answer, status):
    assert (answer.status_code, answer["Content-Type"]) == (status, JSON), answer.content
    assert list(answer.json()) == ["errors"]
    assert answer.json()["errors"]
    for error in answer.json()["errors"]:
        assert list(error) == ["path", "message"]
        assert isinstance(error["path"], str)
        assert error["message"]


@pytest.mark.parametrize("accept", ["*/*", "text/html", "application/xml", "nonsense"])
@pytest.mark.parametrize(
    ("method", "path", "status"),
    [
        ("GET", "", 404),
        ("GET", "nothing/", 404),
        ("POST", "nothing", 404),
        ("GET", "clients/999/", 404),
        ("GET", f"clients/{'9' * 30}/", 404),
        ("GET", "clients/x/", 404),
        ("GET", "clients/?page=9", 404),
        ("GET", "clients/?format=xml", 404),
        ("GET", "clients/?name=%00", 400),
        ("GET", "reports/?status=lost", 400),
        ("GET", "schema/?format=xml", 404),
        ("GET", "docs/?format=xml", 404),
        ("POST", "schema/", 405),
        ("POST", "docs/", 405),
        ("POST", "clients", 400),
    ],
)
def test_wrong_address_or_method(analyst, api, accept, method, path, status):
    assert_refusal(api(analyst).generic(method, ROOT + path, HTTP_ACCEPT=accept), status)


def test_no_route_deletes_and_each_says_what_it_allows(analyst, api):
    token = api(analyst)
    for name, _view in routes():
        if name.startswith("api:"):
            answer = token.delete(_address(name))
            assert_refusal(answer, 403 if answer.status_code == 403 else 405)
            assert "DELETE" not in answer["Allow"]


def _address(name):
    try:
        return reverse(name)
    except NoReverseMatch:
        try:
            return reverse(name, args=[1])
        except NoReverseMatch:
            return reverse(name, args=[1, "csv"])


@pytest.mark.parametrize("key", [{}, {"HTTP_IDEMPOTENCY_KEY": "key"}])
@pytest.mark.parametrize(
    ("path", "body", "media_type", "status"),
    [
        ("clients/", b'{"name": ', JSON, 400),
        ("clients/", b"\xff\xfe\xfd", JSON, 400),
        ("clients/", b"[]", JSON, 400),
        ("clients/", b"null", JSON, 400),
        ("clients/", b"[" * 100_000, JSON, 400),
        ("clients/", b'{"name": "a", "name": "b"}', JSON, 400),
        ("clients/", b"name=Mill", "application/x-www-form-urlencoded", 415),
        ("clients/", b"<client/>", "application/xml", 415),
        ("evaluate/", b"NaN", JSON, 400),
        ("evaluate/", b" ", JSON, 400),
        ("import/duplicates/", b"--x\r\nbroken", "multipart/form-data; boundary=x", 400),
        ("import/duplicates/", b"broken", "multipart/form-data", 400),
    ],
    ids=lambda it: str(it)[:20],
)
def test_malformed_body(analyst, api, path, body, media_type, status, key):
    assert_refusal(api(analyst).generic("POST", ROOT + path, body, media_type, **key), status)


def test_body_over_the_limit(analyst, api):
    length = str(limits.REQUEST_BYTES + 1)
    assert_refusal(api(analyst).generic("POST", CLIENTS, "{}", JSON, CONTENT_LENGTH=length), 413)


@pytest.mark.parametrize("header", ["", "Token", "Token a b", "Token unknown", "Bearer x"])
def test_no_valid_token(client, laboratory, header):
    assert_refusal(client.get(CLIENTS, HTTP_AUTHORIZATION=header), 401)


def test_host_that_is_not_served(analyst, api, settings):
    settings.ALLOWED_HOSTS = ["localhost"]
    assert_refusal(api(analyst).get(CLIENTS), 400)


@pytest.mark.parametrize(("fault", "status"), [(ZeroDivisionError, 500), (OperationalError, 503)])
def test_fault_of_ours_shows_no_detail(analyst, api, monkeypatch, fault, status):
    def fail(*args, **options):
        raise fault("a detail")

    token = api(analyst)
    token.raise_request_exception = False
    monkeypatch.setattr(Client, "save", fail)
    answer = token.post(CLIENTS, {"name": "Example Mill"}, HTTP_ACCEPT="text/html")
    assert_refusal(answer, status)
    assert b"a detail" not in answer.content


def test_accept_header_never_costs_an_answer(analyst, api):
    for path in (CLIENTS, f"{ROOT}docs/"):
        assert api(analyst).get(path, HTTP_ACCEPT="application/xml").status_code == 200
