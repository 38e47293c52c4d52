import base64
import re
from argparse import Namespace

import pytest
from django.contrib.sessions.models import Session
from django.core.exceptions import PermissionDenied
from django.test import Client as Browser
from django.urls import get_resolver

from config.commands import recover
from lab.login_codes import Secret
from lab.models import AuditEntry, Authenticator, Laboratory, Person
from lab.services import people, two_step
from tests.lab.logins.steps import (
    TWO_STEP,
    enrol,
    give_code,
    is_in,
    log_in,
    offer_on,
    recovery_codes_on,
    totp,
)
from tests.making import PASSWORD
from tests.test_permissions import ROWS, views_in


@pytest.fixture
def phone(analyst, clock):
    return enrol(analyst, clock)


@pytest.mark.parametrize(("seconds", "code"), [(59, "287082"), (1111111109, "081804")])
def test_codes_are_those_of_rfc_6238_appendix_b(clock, seconds, code):
    key, clock.seconds = base64.b32encode(b"12345678901234567890").decode(), seconds
    assert totp(key, seconds) == code
    assert Secret(key).step_of(code) == seconds // 30


@pytest.mark.parametrize("wrong", [{"password": "wrong"}, {"code": "12345"}])
def test_enrolling_takes_the_password_and_a_code_and_keeps_the_offer(analyst, clock, wrong):
    browser = log_in(analyst)
    key, hidden = offer_on(browser.get(TWO_STEP))
    right = hidden | {"password": PASSWORD, "code": totp(key, clock.seconds)}
    assert offer_on(browser.post(TWO_STEP, right | wrong))[0] == key
    assert not Authenticator.objects.exists()
    assert len(set(recovery_codes_on(browser.post(TWO_STEP, right)))) == 10
    assert browser.post(TWO_STEP, right).url == TWO_STEP
    assert "has been used" in give_code(analyst, right["code"]).answer.text


def test_enrolling_ends_the_sessions_that_gave_no_code(analyst, clock):
    other = log_in(analyst)
    assert is_in(enrol(analyst, clock).browser)
    assert not is_in(other)


def test_the_password_alone_logs_nobody_in(analyst, phone):
    browser = log_in(analyst, path="/login/?next=/methods/")
    assert browser.answer.url == "/login/code/"
    assert not is_in(browser)
    spaced = f"{phone.code()[:3]} {phone.code()[3:]}"
    assert browser.post("/login/code/", {"code": spaced}).url == "/methods/"
    assert is_in(browser)


def test_a_code_alone_logs_nobody_in(analyst, phone):
    assert not is_in(give_code(analyst, phone.code(), password="wrong"))


@pytest.mark.parametrize(("steps", "works"), [(-2, False), (-1, True), (1, True), (2, False)])
def test_a_phones_clock_may_be_one_step_off(analyst, phone, steps, works):
    assert is_in(give_code(analyst, phone.code(steps))) == works


def test_neither_a_used_code_nor_an_earlier_one_works(analyst, phone):
    assert is_in(give_code(analyst, phone.code()))
    assert not is_in(give_code(analyst, phone.code()))
    assert not is_in(give_code(analyst, phone.code(-1)))


@pytest.mark.parametrize("typed", ["", "١٢٣٤٥٦", "-", "12\x0034", "9" * 500])
def test_an_odd_code_is_refused_at_its_field(analyst, phone, typed):
    assert 'id="id_code_error"' in give_code(analyst, typed).answer.text


def test_wrong_codes_bring_a_wait_that_doubles_whatever_the_address(analyst, phone, clock):
    for number in range(5):
        give_code(analyst, phone.wrong_code(), REMOTE_ADDR=f"192.0.2.{number}")
    assert "Try again in 1 minute." in give_code(analyst, phone.code()).answer.text
    clock.move(seconds=61)
    give_code(analyst, phone.wrong_code())
    assert "Try again in 2 minutes." in give_code(analyst, phone.recovery[0]).answer.text
    clock.move(seconds=121)
    assert is_in(give_code(analyst, phone.code()))
    assert Authenticator.objects.get().failures == 0


def test_a_recovery_code_works_once(analyst, phone):
    assert (
        "9 recovery codes left" in give_code(analyst, phone.recovery[3].upper()).get(TWO_STEP).text
    )
    assert not is_in(give_code(analyst, phone.recovery[3]))


def test_a_recovery_code_outlives_the_secret_key(analyst, phone, settings):
    settings.SECRET_KEY = "another key"
    assert "secret key has changed" in give_code(analyst, phone.code()).answer.text
    assert is_in(give_code(analyst, phone.recovery[0]))


def test_new_recovery_codes_replace_the_old(analyst, phone):
    page = phone.browser.post(TWO_STEP, {"password": PASSWORD, "code": phone.code()})
    assert not is_in(give_code(analyst, phone.recovery[0]))
    assert is_in(give_code(analyst, recovery_codes_on(page)[0]))


def test_switching_off_takes_the_password_and_a_code(analyst, phone):
    right = {"password": PASSWORD, "code": phone.code(), "switch_off": ""}
    for wrong in ({"password": "wrong"}, {"code": phone.wrong_code()}):
        phone.browser.post(TWO_STEP, right | wrong)
        assert not is_in(log_in(analyst))
    phone.browser.post(TWO_STEP, right)
    assert is_in(log_in(analyst))


def test_no_secret_is_in_the_trail_or_readable_in_the_database(analyst, phone):
    give_code(analyst, phone.recovery[0])
    rows = str([*AuditEntry.objects.values(), *Authenticator.objects.values()])
    rows += str([session.get_decoded() for session in Session.objects.all()])
    assert "switched on two-step login" in rows
    assert "used a recovery code" in rows
    assert not any(secret in rows for secret in (phone.key, *phone.recovery))
    assert Authenticator.objects.get().encrypted_secret not in str([*AuditEntry.objects.values()])


def test_a_password_link_is_no_way_round(administrator, analyst, phone):
    browser = Browser()
    link = people.password_path(administrator, Person.objects.get(pk=analyst.pk))
    typed = dict.fromkeys(["new_password1", "new_password2"], "another long one")
    browser.post(browser.get(link).url, typed)
    assert not is_in(browser)
    assert log_in(analyst, "another long one").answer.url == "/login/code/"


@pytest.mark.parametrize("event", ["time", "password", "deactivation"])
def test_a_login_that_is_half_done_lapses(administrator, analyst, phone, clock, event):
    browser = log_in(analyst)
    if event == "time":
        clock.move(minutes=11)
    elif event == "password":
        people.change_password(analyst, "another long one")
    else:
        for is_active in (False, True):
            people.save(administrator, analyst, {"is_active": is_active})
    assert browser.post("/login/code/", {"code": phone.code()}).url == "/login/"
    assert not is_in(browser)


def test_whoever_owes_it_reaches_no_other_page_and_no_route_of_the_api(person, api, clock):
    manager = person("qa_manager", administers=True)
    browser, program = log_in(manager), api(manager)
    program.patch("/api/v1/laboratory/", {"two_step": "staff"})
    for method, path, anonymous, *_ in ROWS:
        filled = re.sub(r"\{\w+\}", "1", path)
        if anonymous == "401":
            assert "requires two-step" in program.generic(method, filled).text, path
        elif anonymous == "302" and path not in (TWO_STEP, "/logout/", "/login/code/"):
            assert browser.generic(method, filled).url == TWO_STEP, path
    assert is_in(enrol(manager, clock).browser)
    assert program.get("/api/v1/methods/").status_code == 200


def test_only_the_known_pages_need_no_login():
    routes = views_in(get_resolver().url_patterns)
    views = (it for it in routes if not hasattr(it.callback, "cls"))
    assert {it.name for it in views if not getattr(it.callback, "login_required", True)} == {
        *("health", "setup", "login", "login-code", "password-forgotten", "password-choose"),
        "check",
    }


@pytest.mark.parametrize(("rule", "is_let_in"), [("staff", True), ("everyone", False)])
def test_clients_owe_it_only_when_everyone_does(person, customer, rule, is_let_in):
    Laboratory.objects.update(two_step=rule)
    assert is_in(log_in(person("client", client=customer))) == is_let_in


def test_an_administrator_resets_it_with_their_own_password(administrator, analyst, phone):
    browser, path = log_in(administrator), f"/people/{analyst.pk}/two-step/"
    assert path in browser.get(analyst.get_absolute_url()).text
    assert "not your password" in browser.post(path, {"password": "wrong"}).text
    assert is_in(phone.browser)
    browser.post(path, {"password": PASSWORD})
    assert not is_in(phone.browser)
    assert is_in(log_in(analyst))
    assert AuditEntry.objects.get(action="reset two-step login for").person == administrator


def test_an_administrator_cannot_reset_their_own_without_a_code(administrator, clock):
    enrol(administrator, clock)
    with pytest.raises(PermissionDenied):
        two_step.reset(administrator, administrator)


def test_a_sole_administrator_gets_back_in_from_the_command_line(
    administrator, clock, monkeypatch, capsys
):
    for step in ("start_django", "migrate"):
        monkeypatch.setattr(recover, step, lambda: None)
    enrol(administrator, clock)
    for _ in range(10):
        log_in(administrator, "forgotten")
    assert recover.run(Namespace(username="nobody", two_step=True)) == 2
    assert "Administrators: admin." in capsys.readouterr().err
    assert recover.run(Namespace(username="admin", two_step=True)) == 0
    browser, link = Browser(), capsys.readouterr().out.split()[-1]
    typed = dict.fromkeys(["new_password1", "new_password2"], "another long one")
    browser.post(browser.get(link).url, typed)
    assert is_in(log_in(administrator, "another long one"))
    assert AuditEntry.objects.get(action="reset two-step login for").person is None
