"""The people of `load.py`. Each notes what the server told them it had saved."""

import json
import random
import secrets
import time
from collections.abc import Collection
from contextlib import closing
from dataclasses import dataclass, field
from datetime import date
from http.client import HTTPConnection
from itertools import count
from typing import Any

API = "/api/v1"
PATIENCE_SECONDS = 60


class UnexpectedError(Exception):
    pass


class TimeUpError(Exception):
    pass


@dataclass
class Log:
    """Shared by all users, who only ever append to it."""

    # What was asked, the status of the answer, and the seconds that it took.
    requests: list[tuple[str, int, float]] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    # The draft's address, the field and the word.
    words: list[tuple[str, str, str]] = field(default_factory=list)
    qc_rows: list[tuple[int, str, float]] = field(default_factory=list)
    submitted: list[tuple[int, str]] = field(default_factory=list)
    approved: list[tuple[int, str]] = field(default_factory=list)


@dataclass(frozen=True)
class Login:
    name: str
    password: str
    token: str
    cookies: dict[str, str]


class User:
    def __init__(self, login: Login, log: Log) -> None:
        self.login, self.log, self.random = login, log, random.Random(login.name)
        self.steps, csrf = count(1), secrets.token_hex(16)
        cookies = {**login.cookies, "csrftoken": csrf}
        self.headers = {
            "Authorization": f"Token {login.token}",
            "Content-Type": "application/json",
            "Cookie": "; ".join(f"{name}={value}" for name, value in cookies.items()),
            "X-CSRFToken": csrf,
        }

    def work(self, server: str, until: float, pause: float) -> None:
        self.until, self.pause = until, pause
        self.connection = HTTPConnection(server.removeprefix("http://"), timeout=PATIENCE_SECONDS)
        with closing(self.connection):
            while True:
                try:
                    self.act()
                except TimeUpError:
                    return
                except Exception as error:
                    self.log.errors.append(f"{self.login.name}: {error!r}")
                    self.connection.close()

    def act(self) -> None:
        raise NotImplementedError

    def ask(
        self, what: str, path: str, body: Any = None, expected: Collection[int] = (200,)
    ) -> Any:
        """Gives the answer if it is JSON. A request with a `body` is a POST."""
        time.sleep(self.random.uniform(0, 2 * self.pause))
        if time.monotonic() > self.until:
            raise TimeUpError
        method, sent = ("GET", None) if body is None else ("POST", json.dumps(body))
        start = time.perf_counter()
        self.connection.request(method, path, sent, self.headers)
        reply = self.connection.getresponse()
        content = reply.read()
        self.log.requests.append((what, reply.status, time.perf_counter() - start))
        if reply.status not in expected:
            raise UnexpectedError(f"{path} answered {reply.status}: {content[:200]!r}")
        return json.loads(content) if "json" in reply.headers["Content-Type"] else None

    def type(self, what: str, draft: str, name: str, text: str) -> str:
        """Adds a word to a field, and gives its text now: someone else's, if they were first."""
        word = f"{self.login.name}.{next(self.steps)}"
        edit = {"field": name, "was": text, "now": f"{text} {word}".strip()}
        reply = self.ask(what, f"{draft}sync/", {"edits": [edit]}, (200, 412))
        if conflicts := reply["conflicts"]:
            return conflicts[0]["theirs"]
        self.log.words.append((draft, name, word))
        return edit["now"]


class Typist(User):
    def __init__(self, login: Login, log: Log, what: str, draft: str, name: str, text: str) -> None:
        super().__init__(login, log)
        self.place, self.text = (what, draft, name), text

    def act(self) -> None:
        self.text = self.type(*self.place, self.text)


class Instrument(User):
    def __init__(self, login: Login, log: Log, control: int) -> None:
        super().__init__(login, log)
        self.control = control

    def act(self) -> None:
        run, value = f"{self.login.name}.{next(self.steps)}", round(self.random.gauss(10, 0.1), 3)
        row = {"control": self.control, "date": str(date.today()), "run": run, "value": value}
        self.ask("Post a QC row", f"{API}/qc-rows/", {"rows": [row]}, [201])
        self.log.qc_rows.append((self.control, run, value))


class Writer(User):
    def __init__(self, login: Login, log: Log, report: dict[str, Any]) -> None:
        super().__init__(login, log)
        self.report = report

    def act(self) -> None:
        pk, text = self.ask("Create a report", f"{API}/reports/", self.report, [201])["id"], ""
        self.ask("Open a report", f"/reports/{pk}/")
        for _ in range(5):
            text = self.type("Type in one's own report", f"/reports/{pk}/", "remarks", text)
        frozen = self.ask("Submit a report", f"{API}/reports/{pk}/submit/", {})
        self.log.submitted.append((pk, frozen["content_hash"]))


class Approver(User):
    """Several take from one pile, so they sometimes reach for the same report."""

    def act(self) -> None:
        waiting = self.ask("Read a list", f"{API}/reports/?status=submitted")["results"]
        if not waiting:
            return
        pk = self.random.choice(waiting)["id"]
        self.ask("Open a report", f"/reports/{pk}/")
        seen = self.ask("Open a report", f"{API}/reports/{pk}/")
        signed = {
            "password": self.login.password,
            "content_hash": seen["content_hash"],
            "seen_warnings": [each["key"] for each in seen["concerns"]],
            "reason": "Checked." if seen["concerns"] else "",
        }
        # 409: another approved it first. 412: a QC row has just raised a new warning.
        reply = self.ask(
            "Approve a report", f"{API}/reports/{pk}/approve/", signed, (200, 409, 412)
        )
        if "number" in reply:
            self.log.approved.append((pk, reply["number"]))


class Reader(User):
    PAGES = (
        "/",
        "/reports/",
        "/reports/?q=water",
        "/audit/",
        "/audit/?q=issued",
        "/studies/",
        "/qc/",
    )

    def act(self) -> None:
        self.ask("Read a list", self.random.choice(self.PAGES))
