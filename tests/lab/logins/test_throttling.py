import pytest
from axes.models import AccessAttempt

from lab.login_codes import Secret
from tests import making
from tests.lab.logins.steps import TWO_STEP, enrol, is_in, log_in

WRONG, NEW, CODE = "a wrong guess", "a new long secret", "recovery-code"
OFFER = "encrypted_secret"
CONFIRMATIONS = {
    "/revisions/{revision}/approve/": ["content_hash"],
    "/reports/{report}/approve/": ["content_hash"],
    "/reports/{report}/withdraw/": ["reason"],
    "/api/v1/revisions/{revision}/approve/": ["content_hash"],
    "/api/v1/reports/{report}/approve/": ["content_hash"],
    "/api/v1/reports/{report}/withdraw/": ["reason"],
    "/account/": ["new_password1", "new_password2"],
    "/people/{analyst}/two-step/": [],
    TWO_STEP: ["code", OFFER],
    f"{TWO_STEP}?enrolled": ["code"],
}


@pytest.mark.parametrize("route", CONFIRMATIONS)
def test_every_confirmation_counts_wrong_passwords_and_keeps_no_secret(
    route, person, analyst, api, clock, settings
):
    settings.AXES_FAILURE_LIMIT = 2
    manager = person("qa_manager", administers=True)
    program = api(manager)
    browser = enrol(manager, clock).browser if "enrolled" in route else log_in(manager)
    path = route.format(
        revision=making.revision(analyst).pk if "revision" in route else 0,
        report=api(analyst).post("/api/v1/reports/", {}).json()["id"],
        analyst=analyst.pk,
    )
    secrets = {"code": CODE, OFFER: Secret.new().encrypt()}
    secrets |= dict.fromkeys(["new_password1", "new_password2"], NEW)
    given = {name: secrets.get(name, "some text") for name in CONFIRMATIONS[route]}
    field = "old_password" if route == "/account/" else "password"
    post = program.post if route.startswith("/api/") else browser.post

    assert post(path, given | {field: WRONG}).status_code != 429
    post(path, given | {field: WRONG})
    assert post(path, given | {field: making.PASSWORD}).status_code == 429
    assert log_in(manager).answer.status_code == 429
    kept = AccessAttempt.objects.get().post_data
    assert not any(secret in kept for secret in (WRONG, making.PASSWORD, *secrets.values()))


def test_a_lock_holds_for_one_address_and_ends_after_fifteen_minutes(analyst, clock):
    for number in range(10):
        log_in(
            analyst, WRONG, HTTP_X_FORWARDED_FOR=f"192.0.2.{number}", HTTP_USER_AGENT=str(number)
        )
    clock.move(minutes=14)
    assert log_in(analyst).answer.status_code == 429
    clock.move(minutes=2)
    assert is_in(log_in(analyst))
    for _ in range(10):
        log_in(analyst, WRONG)
    assert is_in(log_in(analyst, REMOTE_ADDR="192.0.2.1"))
