"""A running installation, as its QA manager and its administrator meet it."""

import json
import subprocess
import sys
import urllib.error
import urllib.request
from contextlib import ExitStack, contextmanager
from pathlib import Path

from tests import live
from tests.faults import processes
from tests.live import wait_for
from tests.making import PASSWORD

ROOT = Path(__file__).parents[2]
NOISE = [{"name": f"c{number}", "standard_uncertainty": 1, "dof": 5} for number in range(160)]
# Nearly the most draws that a document may ask for: minutes of work.
LONGEST_RUN = {
    "kind": "budget",
    "model": ["y = a + b + c"],
    "measurands": [{"symbol": "y"}],
    "inputs": [{"symbol": symbol, "value": 1, "components": NOISE} for symbol in "abc"],
    "monte_carlo": {"trials": 10_000_000},
}


class Site(ExitStack):
    def __init__(self, environment):
        super().__init__()
        self.environment, self.server, self.lone_worker = environment, None, None
        seeding = [sys.executable, "-m", "tests.faults.seed"]
        self.seeded = json.loads(subprocess.check_output(seeding, env=environment, cwd=ROOT))

    def start(self):
        """Starts what is not running. With Redis, web and worker are apart, as in containers."""
        options = ["--no-worker"] if "REDIS_URL" in self.environment else []
        if options and not (self.lone_worker and self.lone_worker.poll() is None):
            self.lone_worker = self.enter_context(live.working(self.environment))
        if not self.is_serving():
            self.server = self.enter_context(live.serving(self.environment, *options))

    def is_serving(self):
        return self.server is not None and self.server.process.poll() is None

    def worker(self):
        """Its first process, and then those that do the work."""
        if self.lone_worker:
            return processes.family(self.lone_worker.pid)
        return processes.family(self.server.process.pid)[1:]

    def everything(self):
        return [self.server.process.pid, *self.worker()]

    def worker_is_healthy(self):
        return live.command(self.environment, "worker", "--check").returncode == 0

    def request(self, path, body=None):
        """The status and the bytes. A body makes it a POST."""
        headers = {
            "Authorization": f"Token {self.seeded['token']}",
            "Cookie": f"sessionid={self.seeded['session']}",
        }
        if body is not None:
            body, headers["Content-Type"] = json.dumps(body).encode(), "application/json"
        request = urllib.request.Request(self.server.url + path, body, headers)
        try:
            with urllib.request.urlopen(request, timeout=live.START_SECONDS) as response:
                return response.status, response.read()
        except urllib.error.HTTPError as refusal:
            return refusal.code, refusal.read()

    def page(self, path):
        return self.request(path)[1].decode()

    def api(self, path, body=None):
        status, answer = self.request(f"/api/v1/{path}", body)
        assert status < 300, answer
        return json.loads(answer)

    def job(self, pk):
        return self.api(f"jobs/{pk}/")

    def ended(self, pk):
        wait_for(lambda: self.job(pk)["status"] not in ("waiting", "running"))
        return self.job(pk)

    def latest_job(self, task):
        return self.api(f"jobs/?task={task}")["results"][0]["id"]

    def quick_job(self):
        return self.api(f"studies/{self.seeded['study']}/calculate/", {})["id"]

    @contextmanager
    def long_jobs(self, count):
        """Gives them once the first is running, and cancels them afterwards if it can."""
        started = [self.api("evaluate/", LONGEST_RUN)["id"] for _ in range(count)]
        try:
            wait_for(lambda: self.job(started[0])["status"] == "running")
            yield started
        finally:
            for pk in reversed(started if self.is_serving() else []):
                self.request(f"/api/v1/jobs/{pk}/cancel/", {})

    def submitted_report(self):
        return self.seeded["reports"].pop()

    def report(self, pk):
        return self.api(f"reports/{pk}/")

    def approve(self, pk):
        """Gives the job that makes the certificate."""
        signature = {"password": PASSWORD, "content_hash": self.report(pk)["content_hash"]}
        self.api(f"reports/{pk}/approve/", signature)
        return self.latest_job("issue_report")
