"""What only a real server shows."""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import pytest
from cryptography import x509

from compliance.sealing.identity import Identity
from compliance.sealing.verification import verify
from tests import live
from tests.compliance.bench import text_of

pytestmark = pytest.mark.database
MANUAL = Path(__file__).parents[2] / "docs" / "api.md"
TWINS = 6


def at_once(send):
    def together(number):
        start.wait()
        return send(number)

    start = Barrier(TWINS)
    with ThreadPoolExecutor(TWINS) as pool:
        return list(pool.map(together, range(TWINS)))


def assert_one_answer(answers, status):
    assert {(it.status_code, it.content) for it in answers} == {(status, answers[0].content)}
    assert sum("Idempotent-Replayed" not in it.headers for it in answers) == 1


def test_requests_with_one_key_at_the_same_moment_are_carried_out_once(demo):
    before = demo.ask("GET", "reports/").json()["count"]
    made = at_once(lambda _: demo.ask("POST", "reports/", key="create", json={"remarks": "Once"}))
    assert_one_answer(made, 201)
    assert demo.ask("GET", "reports/").json()["count"] == before + 1
    # Here the losers are refused by the report's status before they come to the key.
    step = f"reports/{made[0].json()['id']}/discard/"
    assert_one_answer(at_once(lambda _: demo.ask("POST", step, key="discard")), 200)


def test_different_requests_with_one_key_at_the_same_moment_make_one_record(demo):
    answers = at_once(lambda at: demo.ask("POST", "clients/", key="k", json={"name": f"Twin {at}"}))
    assert sorted(it.status_code for it in answers) == [201] + [422] * (TWINS - 1)
    assert demo.ask("GET", "clients/?search=Twin").json()["count"] == 1


def test_polls_among_writers_miss_no_record(demo):
    def write(writer):
        return [demo.ask("POST", "reports/", json={}).json()["id"] for _ in range(10)]

    def poll(since):
        page = demo.ask("GET", "reports/", params={"changed_since": since, "page_size": 3}).json()
        while seen.extend(row["id"] for row in page["results"]) or page["next"]:
            page = demo.ask("GET", page["next"]).json()
        return page["changed_until"]

    seen = []
    since = poll("2000-01-01T00:00:00Z")
    seen.clear()
    with ThreadPoolExecutor(3) as pool:
        writing = [pool.submit(write, writer) for writer in range(3)]
        while not all(it.done() for it in writing):
            since = poll(since)
    poll(since)
    assert sorted(seen) == sorted(pk for it in writing for pk in it.result())


def test_the_manuals_script_goes_from_a_result_to_its_pdf(demo, tmp_path):
    script = re.search(r"to its PDF\n.*?```python\n(.*?)```", MANUAL.read_text("utf-8"), re.S)[1]
    given = {"LAB_URL": demo.url, "LAB_TOKEN": demo.accounts["analyst"]["token"], "PYTHONUTF8": "1"}
    command = [sys.executable, "-c", script]
    options = {"env": os.environ | given, "cwd": tmp_path, "encoding": "utf-8"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, **options) as running:
        try:
            assert running.stdout.readline() == "9.4 ± 1.1 µg/L conditional_pass\n"
            route = re.search(r"reports/\d+/", running.stdout.readline())[0]
            signed = {
                "password": demo.accounts["qa_manager"]["password"],
                "content_hash": demo.ask("GET", route).json()["content_hash"],
            }
            number = demo.ask("POST", f"{route}approve/", "qa_manager", json=signed).json()[
                "number"
            ]
            assert running.wait(live.START_SECONDS) == 0
        finally:
            running.kill()
    pdf = (tmp_path / "W-6001.pdf").read_bytes()
    for words in (number, "Example Water Company", "W-6001", "9.4 ± 1.1", "Conditional pass"):
        assert words in text_of(pdf)
    seal = demo.ask("GET", "seal-keys/1/certificate/").content
    findings = verify(pdf, [Identity(x509.load_pem_x509_certificate(seal))])
    assert findings
    assert [it.text for it in findings if it.is_fault] == []

    subprocess.run(command, check=True, timeout=live.START_SECONDS, **options)
    assert (tmp_path / "W-6001.pdf").read_bytes() == pdf
    assert demo.ask("GET", "reports/?search=W-6001").json()["count"] == 1
