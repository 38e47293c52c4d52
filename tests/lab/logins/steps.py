import base64
import hmac
import re
from dataclasses import dataclass

from django.test import Client as Browser

from tests.making import PASSWORD

TWO_STEP = "/account/two-step/"


def log_in(person, password=PASSWORD, path="/login/", **options):
    browser = Browser(**options)
    browser.answer = browser.post(path, {"username": person.username, "password": password})
    return browser


def is_in(browser):
    return browser.get("/account/").status_code == 200


def totp(key, seconds):
    """RFC 6238 section 4.2 over RFC 4226 section 5.3, apart from the library."""
    mac = hmac.digest(base64.b32decode(key), int(seconds // 30).to_bytes(8), "sha1")
    at = mac[-1] & 15
    return f"{(int.from_bytes(mac[at : at + 4]) & 0x7FFFFFFF) % 10**6:06}"


def offer_on(page):
    """The key that the page shows, and the form's hidden field."""
    key = re.search(r'id="key">([^<]+)', page.text)[1].replace(" ", "")
    hidden = re.search(r'name="encrypted_secret" value="([^"]+)', page.text)[1]
    return key, {"encrypted_secret": hidden}


def recovery_codes_on(page):
    return re.findall(r"<li><code>([^<]+)", page.text)


@dataclass
class Phone:
    key: str
    recovery: list
    browser: Browser
    clock: object

    def code(self, steps_off=0):
        return totp(self.key, self.clock.seconds + 30 * steps_off)

    def wrong_code(self):
        return min({"000000", "000001", "000002", "000003"} - set(map(self.code, (-1, 0, 1))))


def enrol(person, clock):
    browser = log_in(person)
    key, hidden = offer_on(browser.get(TWO_STEP))
    page = browser.post(TWO_STEP, hidden | {"password": PASSWORD, "code": totp(key, clock.seconds)})
    clock.move(minutes=2)
    return Phone(key, recovery_codes_on(page), browser, clock)


def give_code(person, code, **options):
    browser = log_in(person, **options)
    browser.answer = browser.post("/login/code/", {"code": code})
    return browser
