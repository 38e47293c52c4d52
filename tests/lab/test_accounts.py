import re

import pytest
from django.test import Client as Browser

from guardband.errors import DocumentError
from lab.models import AuditEntry, Person, Study
from lab.services import installation, people
from tests import making

SETUP = {
    "laboratory": "New Laboratory",
    "name": "The founder",
    "username": "founder",
    "password": making.PASSWORD,
    "password_again": making.PASSWORD,
    "role": "analyst",
}


def test_the_set_up_link_works_once(db, client):
    path = installation.setup_path()
    assert client.get("/setup/guessed/").status_code == 404
    assert client.post(path, SETUP | {"examples": "on"}).status_code == 302
    assert {"enter", "administer"} <= Person.objects.get().abilities
    assert Study.objects.filter(title="Cadmium calibration standard").exists()
    assert Browser().post(path, SETUP | {"username": "other"}).status_code == 404


def test_set_up_refuses_a_weak_password_and_keeps_what_was_typed(db, client):
    weak = dict.fromkeys(["password", "password_again"], "password")
    page = client.post(installation.setup_path(), SETUP | weak).content.decode()
    assert "too common" in page
    assert 'value="New Laboratory"' in page
    assert installation.is_empty()


def test_a_password_link_works_once(administrator, pages):
    person = people.save(
        administrator, Person(), {"name": "New", "username": "new", "role": "analyst"}
    )
    page = pages(administrator).post(f"/people/{person.pk}/password-link/").content.decode()
    link, browser = re.search(r'value="(http://[^"]+)"', page)[1], Browser()
    typed = dict.fromkeys(["new_password1", "new_password2"], making.PASSWORD)
    browser.post(browser.get(link).url, typed)
    assert Person.objects.get(pk=person.pk).check_password(making.PASSWORD)
    assert b"has been used" in Browser().get(link, follow=True).content


def test_the_last_administrator_cannot_be_removed(administrator):
    with pytest.raises(DocumentError, match="must remain"):
        people.save(administrator, administrator, {"is_active": False})
    assert Person.objects.get().is_active


def test_a_client_login_needs_its_client(administrator):
    with pytest.raises(DocumentError, match=r"^client: "):
        people.save(administrator, Person(), {"name": "C", "username": "c", "role": "client"})


def test_deactivation_stops_sessions_and_tokens(administrator, analyst, api, pages):
    browser, program = pages(analyst), api(analyst)
    people.save(administrator, analyst, {"is_active": False})
    assert browser.get("/methods/").status_code == 302
    assert program.get("/api/v1/methods/").status_code == 401


def test_a_revoked_token_stops(analyst, api):
    program = api(analyst)
    people.revoke_token(analyst, analyst.auth_token_set.get().token_key)
    assert program.get("/api/v1/methods/").status_code == 401


def test_no_secret_reaches_the_audit_trail(administrator):
    fields = {"name": "New", "username": "new", "role": "analyst", "password": making.PASSWORD}
    person = people.save(administrator, Person(), fields)
    token = people.create_token(person)
    trail = str(list(AuditEntry.objects.values()))
    assert not any(secret in trail for secret in (token, making.PASSWORD, person.password))


def test_wrong_passwords_lock_the_login(analyst, client, settings):
    for _ in range(settings.AXES_FAILURE_LIMIT):
        client.post("/login/", {"username": "analyst", "password": "wrong"})
    right = client.post("/login/", {"username": "analyst", "password": making.PASSWORD})
    assert right.status_code == 429


def test_wrong_passwords_lock_approval_too(analyst, qa_manager, api, settings):
    revision, program = making.revision(analyst), api(qa_manager)
    url, given = (
        f"/api/v1/revisions/{revision.pk}/approve/",
        {"content_hash": revision.content_hash},
    )
    for _ in range(settings.AXES_FAILURE_LIMIT):
        program.post(url, given | {"password": "wrong"})
    assert program.post(url, given | {"password": making.PASSWORD}).status_code == 429


@pytest.mark.parametrize(("flag", "words"), [(True, "Authorised"), (False, "Not authorised")])
def test_a_qa_managers_page_says_whether_they_give_opinions(person, pages, flag, words):
    manager = person("qa_manager", gives_opinions=flag)
    assert f"<dd>{words}</dd>" in pages(manager).get(manager.get_absolute_url()).text
