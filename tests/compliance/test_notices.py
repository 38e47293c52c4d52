import pytest
from django.db import transaction

from compliance.models import Certificate, Report
from compliance.notices import announce
from compliance.services import reports
from lab.models import Client, Job

Status = Report.Status


@pytest.fixture
def other(laboratory):
    return Client.objects.create(name="Another Company")


@pytest.fixture
def issue(bench, person, customer, other):
    """Issues a report and announces it, for a client of whose people only one can be reached."""
    person("client", "reader", client=customer, email="reader@water.example")
    person("client", "gone", client=customer, email="gone@water.example", is_active=False)
    person("client", "unreachable", client=customer)
    person("client", "outsider", client=other, email="outsider@other.example")

    def issued(amends=None, client=customer):
        report = bench.approve(bench.submitted(bench.row(limit=None, rule=None), client=client.pk))
        Job.objects.exclude(task="send_mail").delete()
        Certificate.objects.create(report=report, pdf=b"%PDF")
        report.amends = amends
        if amends:
            reports.move(None, amends, Status.SUPERSEDED, "superseded")
        announce(reports.move(None, report, Status.ISSUED, "issued"))
        return report

    return issued


def withdraw(report):
    announce(reports.move(None, report, Status.WITHDRAWN, "withdrew"))


def told(outbox):
    return [(*message.to, message.subject) for message in outbox]


def test_without_smtp_it_does_nothing(issue):
    withdraw(issue())
    assert not Job.objects.exists()


def test_the_clients_people_hear_of_each_step_and_of_no_result(outbox, issue, work):
    first = issue()
    work()
    second = issue(amends=first)
    work()
    withdraw(second)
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


def test_a_late_notice_never_calls_a_withdrawn_report_ready(outbox, issue, work):
    report = issue()
    withdraw(report)
    work()
    assert told(outbox) == [("reader@water.example", f"Test report {report.number} is withdrawn")]


def test_a_step_that_is_undone_is_not_announced(outbox, issue, work):
    with transaction.atomic():
        issue()
        transaction.set_rollback(True)
    work()
    assert outbox == []


def test_a_replacement_for_another_client_tells_each_only_of_their_own(outbox, issue, other, work):
    first = issue()
    second = issue(amends=first, client=other)
    work()
    assert told(outbox) == [
        ("outsider@other.example", f"Test report {second.number} is ready"),
        ("reader@water.example", f"Test report {first.number} is superseded"),
    ]
