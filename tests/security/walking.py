"""Going through a laboratory's pages and files, and finding markup that did not stay text."""

import csv
import io
import re
from collections import Counter, deque
from itertools import islice
from urllib.parse import parse_qs, urljoin, urlsplit

from django.db import transaction
from django.test import Client as Browser
from django.urls import resolve
from lxml import etree, html

from lab import sheets
from lab.middleware import POLICY, POLICY_HEADER
from tests.security.marking import MARK
from tests.typist import names_in

ESCAPED_TWICE = re.compile(r"&lt;x-y|&amp;copy|x-z&gt;|=2&quot;")
# Each of these shows its own kind of record; of any other page, a few are enough.
EVERY_ONE = re.compile(r"/(studies/\d+|revisions/\d+(/pdf)?|reports/\d+(/\w+)?|methods/\d+)/$")
A_FEW = 2
JSON = "application/json"


def faults_of_html(text):
    page = html.document_fromstring(text, html.HTMLParser(huge_tree=True))
    shown = [page.text_content(), *page.xpath("//@*")]
    found = {
        "a tag or attribute of the user's": page.xpath("//x-y | //@x-z") or "<x-y" in text,
        "text that is escaped twice": any(map(ESCAPED_TWICE.search, shown)),
        "an entity that was taken for one": any("<x-y>©" in it for it in shown),
        "inline script or style": page.xpath(
            "//script[not(@src or @type='application/json')] | //@*[starts-with(name(), 'on')]"
        ),
    }
    return [fault for fault, is_found in found.items() if is_found]


def faults_of_xml(data):
    return ["a tag of the user's"] * len(etree.fromstring(data).xpath("//x-y | //@x-z"))


def faults_of_csv(text):
    cells = {
        cell
        for separator in ",;\t"
        for row in csv.reader(io.StringIO(text.lstrip("\ufeff"), newline=""), delimiter=separator)
        for cell in row
    }
    return [f"the formula {cell[:20]}" for cell in cells if cell.lstrip().startswith("=")]


class Walk:
    """Follows every link from the first page, and reads each answer as its type is read."""

    def __init__(self, printed):
        self.printed, self.faults = printed, []
        self.views, self.marked_types = set(), Counter()

    def visit(self, person, *starts, follows=True):
        self.browser = Browser()
        self.browser.force_login(person, "django.contrib.auth.backends.ModelBackend")
        waiting, seen, alike = deque(starts), set(), Counter()
        while waiting:
            address = urlsplit(waiting.popleft())._replace(fragment="")
            if address in seen or address.netloc or address.path.startswith(("/static/", "/api/")):
                continue
            seen.add(address)
            kind = (resolve(address.path).route, *sorted(parse_qs(address.query)))
            alike[kind] += 1
            most = 1 if address.query else A_FEW
            if alike[kind] <= most or (EVERY_ONE.match(address.path) and not address.query):
                links = self._links(address.geturl())
                waiting += links if follows else []

    def _links(self, address):
        response = self.browser.get(address)
        self.views.add(resolve(urlsplit(address).path).route)
        if response.status_code == 302:
            return [response.url]
        text = self.check(address, response)
        if not (response["Content-Type"].startswith("text/html") and text.strip()):
            return []
        page = html.document_fromstring(text)
        self._post_back(page, address)
        links = page.xpath("//a/@href | //@hx-get | //img[starts-with(@src, '/')]/@src")
        links += [f"?{it}=x-y" for it in page.xpath("//input[@type='search']/@name")]
        return [urljoin(address, it) for it in links if not it.startswith("mailto:")]

    def _post_back(self, page, address):
        """What is refused is shown again, and quoted in the refusal."""
        for form in page.xpath("//main//form[@method='post'][not(@action)]"):
            self.post(address, dict.fromkeys(form.xpath(".//@name"), MARK))

    def post(self, address, data, **options):
        with transaction.atomic():
            response = self.browser.post(address, data, **options)
            transaction.set_rollback(True)
        self.check(f"POST {address}", response)
        return response

    def type_everywhere(self, draft):
        """Into each field of an editor at once, numbers and units included."""
        address = f"{draft.get_absolute_url()}sync/"
        sheet = self.post(address, {}, content_type=JSON).context["sheet"]
        texts = {name: sheets.find(sheet, name) for name in islice(names_in(sheet), 300)}
        edits = [
            {"field": name, "was": was, "now": MARK}
            for name, was in texts.items()
            if isinstance(was, str) and not name.endswith(".key")
        ]
        self.post(address, {"edits": edits}, content_type=JSON)

    def check(self, address, response):
        data, kind = response.getvalue(), response["Content-Type"].partition(";")[0]
        text = self.printed[-1] if kind == "application/pdf" else data.decode(errors="replace")
        faults = {
            "text/html": lambda: faults_of_html(text) if text.strip() else [],
            JSON: lambda: faults_of_html(response.json().get("html", "<p>")),
            "application/pdf": lambda: faults_of_html(text),
            "application/xml": lambda: faults_of_xml(data),
            "text/csv": lambda: faults_of_csv(text),
        }.get(kind, lambda: faults_of_upload(response))()
        faults += ["no policy"] * (response.get(POLICY_HEADER) != POLICY)
        faults += [f"status {response.status_code}"] * (response.status_code > 403)
        self.faults += [f"{address}: {fault}" for fault in faults]
        self.marked_types[kind] += "x-y" in text
        return text


def faults_of_upload(response):
    is_saved = response.get("Content-Disposition", "").startswith("attachment")
    return [] if is_saved else ["a file that is not a download"]
