"""Something too large for each limit, sent by each way in. benchmarks/limits.py times the same."""

import json
import resource
import subprocess
import sys
from collections.abc import Callable
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from http.client import HTTPConnection
from urllib.parse import urlsplit

import requests

from tests import live
from tests.security import oversized
from tests.security.oversized import DOCUMENTS, TABLES

MEMORY_BYTES = 1_000_000_000
# Each of a numerical library's threads reserves memory, so the need would go by the machine.
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1"}
CAPPED = [
    *("env", *map("=".join, ONE_THREAD.items())),
    *("sh", "-c", f'ulimit -d {MEMORY_BYTES // 1024} && exec "$@"', "-"),
]
CSRF = "a" * 32
SIZE = "limit of 10 MB"


@dataclass(frozen=True)
class Attempt:
    """`send` gives the answer as text, which must hold `words`."""

    way: str
    what: str
    send: Callable[[], str]
    words: str


def on_the_command_line(folder):
    def run(*arguments, data=b""):
        done = subprocess.run(
            [*CAPPED, *live.COMMAND, *arguments],
            input=data,
            capture_output=True,
        )
        assert done.returncode == 2, done.stderr
        return (done.stdout + done.stderr).decode()

    huge = folder / "huge"
    with huge.open("wb") as file:
        file.truncate(2_000_000_000)
    yield Attempt("evaluate", "2 GB", partial(run, "evaluate", huge), SIZE)
    yield Attempt("import", "2 GB", partial(run, "import", "duplicates", huge), SIZE)
    yield Attempt("verify", "2 GB", partial(run, "verify", huge), "100 MB")
    for what, (make, words) in DOCUMENTS.items():
        yield Attempt("evaluate", what, partial(run, "evaluate", "-", data=make()), words)
    for what, (make, words) in TABLES.items():
        yield Attempt("import", what, partial(run, "import", "duplicates", "-", data=make()), words)


class Site:
    """A real server, with an analyst who has a token, a session and some drafts."""

    def __init__(self, url, made):
        self.url, self.made, self.session = url, made, requests.Session()
        self.session.trust_env = False
        self.session.cookies.update({**made["cookies"], "csrftoken": CSRF})
        self.session.headers.update(
            {"Authorization": f"Token {made['token']}", "X-CSRFToken": CSRF}
        )

    def post(self, path, **options):
        response = self.session.post(self.url + path, allow_redirects=False, **options)
        assert response.status_code in (200, 400, 413), f"{path} gave {response.status_code}"
        assert "Content-Security-Policy" in response.headers
        return response.text

    def post_json(self, path, data):
        return self.post(path, data=data, headers={"Content-Type": "application/json"})

    def post_unfinished(self, path, headers, chunks=()):
        """The answer must come without the rest of the body."""
        connection = HTTPConnection(urlsplit(self.url).netloc, timeout=120)
        connection.putrequest("POST", path)
        for header in headers.items():
            connection.putheader(*header)
        connection.endheaders()
        for chunk in chunks:
            connection.send(chunk)
        with connection.getresponse() as response:
            assert response.status == 413
            assert response.getheader("Content-Security-Policy")
            return response.read().decode()


@contextmanager
def capped_site(folder):
    with live.installation(folder) as environment:
        environment |= ONE_THREAD
        command = [sys.executable, "-m", "tests.security.drafts"]
        made = json.loads(subprocess.check_output(command, env=environment))
        with live.serving(environment) as server:
            resource.prlimit(server.process.pid, resource.RLIMIT_DATA, (MEMORY_BYTES,) * 2)
            yield Site(server.url, made)


def through_the_api(site):
    evaluate = "/api/v1/evaluate/"
    yield from _sizes(site, "API", evaluate)
    for what, (make, words) in DOCUMENTS.items():
        yield Attempt("API", what, partial(site.post_json, evaluate, make()), words)
        study = b'{"document": %s}' % make()
        send = partial(site.post_json, "/api/v1/studies/", study)
        yield Attempt("API", f"{what}, as a study", send, words)
    for what, (make, words) in TABLES.items():
        send = partial(site.post, "/api/v1/import/duplicates/", data=make())
        yield Attempt("API", what, send, words)
    for what, (route, body, words) in oversized.records().items():
        send = partial(site.post_json, f"/api/v1/{route}/", json.dumps(body))
        yield Attempt("API", what, send, words)


def on_pages(site):
    dialog = f"/studies/{site.made['duplicates']}/import/"
    yield from _sizes(site, "page", dialog)
    for what, (make, words) in TABLES.items():
        yield Attempt("page", what, partial(site.post, dialog, files={"file": make()}), words)
    rows = b"Control,Date,Value\n" + b"Pb,2026-01-01,1\n" * 250_000
    send = partial(site.post, "/qc/import/", files={"file": rows})
    yield Attempt("page", "250,000 QC rows", send, oversized.ROWS)
    fields = dict.fromkeys(map(str, range(20_000)), "")
    send = partial(site.post, "/specifications/new/", data=fields)
    yield Attempt("page", "20,000 fields", send, "more fields than the limit of")
    for what, (path, change, words) in oversized.typing(site.made).items():
        yield Attempt("page", what, partial(site.post_json, path, change), words)


def _sizes(site, way, path):
    body = bytes(10_000_001)
    yield Attempt(way, "10 MB and a byte", partial(site.post, path, data=body), SIZE)
    yield Attempt(way, "the same in chunks", lambda: site.post(path, data=iter([body])), SIZE)
    send = partial(site.post_unfinished, path, {"Content-Length": 900_000_000})
    yield Attempt(way, "900 MB announced", send, SIZE)
    # Exactly what the server reads, since more would have the connection reset under the answer.
    start = b"%x\r\n" % 10**12
    chunks = [start, bytes(1_000_000 - len(start)), *[bytes(1_000_000)] * 49]
    send = partial(site.post_unfinished, path, {"Transfer-Encoding": "chunked"}, chunks)
    yield Attempt(way, "a chunk without end", send, SIZE)
