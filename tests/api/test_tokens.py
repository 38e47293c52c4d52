import re
from datetime import timedelta

from django.db.models import F
from django.utils import timezone
from rest_framework.test import APIClient

from lab.models import AuditEntry, TokenLabel
from lab.services import people

NEW = "/account/tokens/"


def use(token):
    return APIClient(HTTP_AUTHORIZATION=f"Token {token}").get("/api/v1/people/me/").status_code


def test_token_is_named_shown_once_and_revoked(analyst, pages):
    browser = pages(analyst)
    token = re.search(r'value="(\w{64})" readonly', browser.post(NEW, {"name": "<LIMS>"}).text)[1]
    page = browser.get("/account/").text
    assert token not in page
    assert "&lt;LIMS&gt;" in page
    assert "Not used yet" in page
    assert use(token) == 200
    assert "Last used" in browser.get("/account/").text
    browser.post(f"{NEW}{analyst.auth_token_set.get().token_key}/revoke/")
    assert use(token) == 401
    revoked, made = AuditEntry.objects.filter(action__contains="API token")
    assert made.after == revoked.before == {"token": token[:8], "name": "<LIMS>"}


def test_loading_the_page_again_makes_no_second_token(analyst, qa_manager, pages):
    people.create_token(qa_manager, "LIMS")
    first, again = (pages(analyst).post(NEW, {"name": "LIMS"}) for _ in range(2))
    assert (first.status_code, again.status_code) == (200, 400)
    assert "You have a token of this name" in again.text
    assert analyst.auth_token_set.count() == 1


def test_use_is_noted_every_five_minutes_at_most(analyst):
    token, before = people.create_token(analyst), timezone.now()
    use(token)
    TokenLabel.objects.update(last_used=F("last_used") - timedelta(minutes=4))
    use(token)
    assert TokenLabel.objects.get().last_used < before
    TokenLabel.objects.update(last_used=F("last_used") - timedelta(minutes=1))
    use(token)
    assert TokenLabel.objects.get().last_used > before


def test_token_from_before_labels_works_and_is_not_called_unused(analyst, pages):
    token = people.create_token(analyst)
    TokenLabel.objects.all().delete()
    page = pages(analyst).get("/account/").text
    assert "No name" in page
    assert "Not used yet" not in page
    assert use(token) == 200
    assert TokenLabel.objects.get().last_used
