import re
import socket
from datetime import timedelta

import pytest
from django.db.models import F
from django.test import Client as Browser

from lab import inbox
from lab.mail import sending
from lab.models import AuditEntry, Job, Laboratory, Person
from lab.services import people
from tests import making, smtp

NEW = {"name": "New O'Person", "username": "new", "role": "analyst", "email": "new@lab.example"}


@pytest.fixture
def forget(monkeypatch, work):
    """Asks for a reset as a stranger, and gives all that the stranger then sees."""
    monkeypatch.setattr("lab.views.account.ANSWER_SECONDS", 0)

    def ask(account):
        page = Browser().post("/password/", {"account": account}, follow=True)
        work()
        return page.redirect_chain, re.sub(r'"\w{64}"', "", page.text)

    return ask


@pytest.fixture
def server(outbox, settings, tmp_path, monkeypatch):
    with smtp.serving(tmp_path / "server.pem") as running:
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "server.pem"))
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_PORT = running.server_address[1]
        settings.EMAIL_HOST_USER, settings.EMAIL_HOST_PASSWORD = "lab", "right"
        yield running


def link_in(text):
    return re.search(r"https://lab\.example(/password/\S+)", text)[1]


def choose_password(link):
    browser = Browser()
    typed = dict.fromkeys(["new_password1", "new_password2"], "another long password")
    browser.post(browser.get(link).url, typed)


def stored():
    return str([*Job.objects.values(), *AuditEntry.objects.values()])


def failure():
    return Job.objects.get(status="failed").errors[0]["message"]


def test_without_smtp_nothing_is_posted_and_the_login_page_says_whom_to_ask(administrator, client):
    people.save(administrator, Person(), NEW)
    client.post("/password/", {"account": "new"})
    assert not Job.objects.exists()
    page = client.get("/login/").text
    assert ("Guardband at Test Laboratory" in page, 'href="/password/"' in page) == (True, False)


def test_a_new_person_is_invited_by_a_link_that_is_stored_nowhere(
    outbox, administrator, pages, work
):
    page = pages(administrator).post("/people/new/", NEW, follow=True, HTTP_HOST="localhost")
    assert ("being e-mailed" in page.text, outbox) == (True, [])
    work()
    (message,) = outbox
    assert (message.to, message.attachments) == (["new@lab.example"], [])
    assert "Dear New O'Person," in message.body
    assert link_in(message.body).split("/")[3] not in stored()
    choose_password(link_in(message.body))
    assert Person.objects.get(username="new").check_password("another long password")


@pytest.mark.parametrize("given", [{"password": making.PASSWORD}, {"email": ""}])
def test_nobody_is_invited_who_has_a_password_or_no_address(outbox, administrator, given):
    people.save(administrator, Person(), NEW | given)
    assert not Job.objects.exists()


def test_a_copied_link_is_on_the_laboratorys_address_too(outbox, administrator, analyst, pages):
    page = pages(administrator).post(f"/people/{analyst.pk}/password-link/", HTTP_HOST="localhost")
    assert 'value="https://lab.example/password/' in page.text


def test_a_double_click_or_a_repeated_job_sends_one_message(
    outbox, administrator, person, pages, work
):
    url = f"/people/{person('analyst', email='a@lab.example').pk}/password-mail/"
    for _ in range(2):
        pages(administrator).post(url)
    work()
    Job.objects.update(status="waiting")
    work()
    assert len(outbox) == AuditEntry.objects.filter(action="e-mailed").count() == 1


def test_nothing_goes_to_a_person_deactivated_meanwhile(outbox, administrator, pages, work):
    people.save(administrator, people.save(administrator, Person(), NEW), {"is_active": False})
    work()
    assert outbox == []
    assert "No longer needed" in pages(administrator).get("/people/mail/").text


def test_a_stranger_sees_the_same_whatever_account_they_name(outbox, person, forget, client):
    assert 'href="/password/"' in client.get("/login/").text
    person("analyst", "known", email="known@lab.example")
    person("analyst", "gone", email="gone@lab.example", is_active=False)
    person("analyst", "unreachable")
    first, *others = map(forget, ["KNOWN@lab.example", "known", "gone", "unreachable", "nobody"])
    assert others == [first] * 4
    (message,) = outbox
    assert message.to == ["known@lab.example"]
    choose_password(link_in(message.body))
    assert Person.objects.get(username="known").check_password("another long password")


def test_an_address_cannot_be_flooded_through_any_of_its_accounts(outbox, person, forget):
    for name in "ab":
        person("analyst", name, email="shared@lab.example")
    sent = []
    for minutes in (16, 16, 16, 24 * 60, 0):
        forget("a")
        forget("b")
        sent.append(len(outbox))
        Job.objects.update(created_at=F("created_at") - timedelta(minutes=minutes))
    assert sent == [1, 2, 3, 3, 4]


def test_a_link_that_would_lead_nowhere_is_not_sent(outbox, administrator, work):
    Laboratory.objects.update(web_address="")
    people.save(administrator, Person(), NEW)
    work()
    assert (outbox, "web address" in failure()) == ([], True)


def test_a_real_server_gets_the_message_over_tls_and_names_stay_text(server, administrator, work):
    Laboratory.objects.update(name='Prüf, "Labor"\nBcc: x@lab.example')
    people.save(administrator, Person(), NEW)
    work()
    (message,) = server.received
    (sender,) = message["From"].addresses
    assert sender.display_name == 'Prüf, "Labor" Bcc: x@lab.example'
    assert (sender.addr_spec, message["Bcc"]) == ("reports@lab.example", None)
    assert message["Subject"].strip() == f"Your account at {sender.display_name}"
    assert Browser().get(link_in(message.get_content())).status_code == 302


def test_a_refusal_keeps_the_change_and_an_administrator_tries_again(
    server, administrator, analyst, pages, work
):
    server.refuses = True
    people.save(administrator, Person(), NEW)
    work()
    assert Person.objects.filter(username="new").exists()
    assert ("code 554" in failure(), "/password/" in stored()) == (True, False)
    (section,) = inbox.sections_for(administrator)
    assert (section.title, inbox.sections_for(analyst)) == ("E-mail that could not be sent", [])
    browser, server.refuses = pages(administrator), False
    retry = re.search(r'action="(\S+/retry/)"', browser.get(section.entries[0].url).text)[1]
    browser.post(retry)
    work()
    assert "already dealt with" in browser.post(retry, follow=True).text
    assert (len(server.received), inbox.sections_for(administrator)) == (1, [])


def test_giving_up_clears_the_inbox_and_goes_on_record(
    server, administrator, pages, work, settings
):
    settings.EMAIL_HOST_PASSWORD = "wrong"
    people.save(administrator, Person(), NEW)
    work()
    assert "username or password" in failure()
    pages(administrator).post(f"/people/mail/{sending.messages().get().pk}/give-up/")
    assert inbox.sections_for(administrator) == []
    assert AuditEntry.objects.first().action == "gave up an e-mail to"


def test_a_server_that_is_not_trusted_gets_nothing(server, administrator, work, monkeypatch):
    monkeypatch.delenv("SSL_CERT_FILE")
    people.save(administrator, Person(), NEW)
    work()
    assert (server.received, "not trusted" in failure()) == ([], True)


def test_a_silent_server_is_not_waited_for(server, administrator, work, settings):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings.EMAIL_PORT, settings.EMAIL_TIMEOUT = silent.getsockname()[1], 0.05
        people.save(administrator, Person(), NEW)
        work()
    assert "did not answer in time" in failure()


def test_no_other_job_can_be_started_from_the_mail_page(outbox, administrator, pages):
    other = Job.objects.create(person=administrator, task="evaluate", payload={}, status="failed")
    assert pages(administrator).post(f"/people/mail/{other.pk}/retry/").status_code == 404
