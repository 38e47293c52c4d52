import pytest
from django.db import transaction

from compliance.services import after_issue, reports
from lab.mail import sending
from lab.models import Client
from lab.services.approval import Signature

pytestmark = pytest.mark.usefixtures("blank_certificates", "readers")


@pytest.fixture
def readers(person, customer):
    """Of the client's people only one can be reached, and another client has one too."""
    other = Client.objects.create(name="Another Company", address="3 Example Lane")
    person("client", "reader", client=customer, email="reader@water.example")
    person("client", "gone", client=customer, email="gone@water.example", is_active=False)
    person("client", "unreachable", client=customer)
    person("client", "outsider", client=other, email="outsider@other.example")


def replace(bench, report):
    draft = after_issue.amend(bench.analyst, report, "A slip")
    draft = reports.change(bench.analyst, draft, {"remarks": "Corrected"}, None)
    return bench.approve(reports.submit(bench.analyst, draft, None))


def withdraw(bench, report):
    after_issue.withdraw(Signature(bench.manager, ""), report, "Lead was mistaken")


def told(outbox):
    return [(*message.to, message.subject) for message in outbox]


def test_without_smtp_nothing_is_posted(bench):
    withdraw(bench, bench.issued())
    assert not sending.messages().exists()


def test_the_clients_people_hear_of_each_step_and_of_no_result(outbox, bench, work):
    first = bench.issued()
    work()
    second = replace(bench, first)
    work()
    work()
    withdraw(bench, second)
    work()
    assert told(outbox) == [
        ("reader@water.example", f"Test report {first.number} is ready"),
        ("reader@water.example", f"Test report {second.number} replaces {first.number}"),
        ("reader@water.example", f"Test report {second.number} is withdrawn"),
    ]
    for message, report in zip(outbox, [first, second, second], strict=True):
        assert f"https://lab.example/reports/{report.pk}/\n" in message.body
        assert message.attachments == []
        assert not any(word in message.body for word in ("9.4", "Lead", "W-1", report.token))


def test_a_late_notice_never_calls_a_withdrawn_report_ready(outbox, bench, work):
    report = bench.issued()
    withdraw(bench, report)
    work()
    assert told(outbox) == [("reader@water.example", f"Test report {report.number} is withdrawn")]


def test_a_step_that_is_undone_is_not_announced(outbox, bench, work):
    with transaction.atomic():
        bench.issued()
        transaction.set_rollback(True)
    work()
    assert outbox == []
