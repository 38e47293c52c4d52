import pytest
from django.test import Client as Browser

from lab.models import AuditEntry
from lab.services import people
from tests import making
from tests.lab.logins.steps import is_in, log_in

HTMX = {"HX-Request": "true"}


@pytest.mark.parametrize(("minutes", "lasts"), [(59, True), (61, False)])
def test_a_session_ends_after_an_idle_hour(analyst, clock, minutes, lasts):
    browser = log_in(analyst)
    clock.move(minutes=minutes)
    assert is_in(browser) == lasts


def test_use_keeps_a_session_for_twelve_hours_and_no_longer(analyst, clock):
    browser = log_in(analyst)
    for turn in range(1, 15):
        clock.move(minutes=50)
        left = browser.post("/session/").json()["seconds_left"]
        assert left == pytest.approx(60 * min(60, 720 - 50 * turn))
    clock.move(minutes=21)
    assert not is_in(browser)


def test_polling_does_not_keep_a_session(analyst, clock):
    browser, sync = log_in(analyst), f"/studies/{making.study(analyst).pk}/sync/"
    clock.move(minutes=40)
    assert browser.get("/methods/", headers=HTMX).status_code == 200
    assert browser.post(sync, {}, "application/json").status_code == 200
    clock.move(minutes=40)
    assert browser.get("/methods/", headers=HTMX).status_code == 401
    assert browser.post(sync, {}, "application/json").url.startswith("/login/")


def test_a_page_left_open_saves_nothing_in_the_next_persons_name(analyst, qa_manager):
    browser, typed = log_in(qa_manager), {"name": "Typed by the analyst", "address": "Here"}
    assert browser.post("/clients/new/", typed, headers={"X-Person": analyst.pk}).status_code == 403
    assert not AuditEntry.objects.exists()


def test_reactivation_brings_back_no_session_token_or_link(administrator, analyst, api):
    browser, program = log_in(analyst), api(analyst)
    analyst.refresh_from_db()
    link = people.password_path(administrator, analyst)
    assert Browser().get(link).status_code == 302
    for is_active in (False, True):
        people.save(administrator, analyst, {"is_active": is_active})
    assert not is_in(browser)
    assert program.get("/api/v1/methods/").status_code == 401
    assert "has expired" in Browser().get(link, follow=True).text
    assert AuditEntry.objects.get(action="revoked an API token of").person == administrator
    assert is_in(log_in(analyst))


def test_a_deactivated_account_cannot_log_in_or_use_a_new_link(administrator, analyst):
    analyst = people.save(administrator, analyst, {"is_active": False})
    link = people.password_path(administrator, analyst)
    assert not is_in(log_in(analyst))
    assert "has expired" in Browser().get(link, follow=True).text


def test_changing_a_password_ends_the_other_sessions(analyst):
    here, there = log_in(analyst), log_in(analyst)
    typed = dict.fromkeys(["new_password1", "new_password2"], "another long one")
    here.post("/account/", typed | {"old_password": making.PASSWORD})
    assert is_in(here)
    assert not is_in(there)
