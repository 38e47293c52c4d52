"""What the database itself refuses, asked in raw SQL after all migrations."""

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction

from compliance.models import Certificate, Report, ResultRow, Submission
from compliance.services import reports
from lab.models import AuditEntry, Link, Picture, Revision
from lab.protection import triggers
from lab.protection.rules import RULES
from tests import making

WRITTEN_ONCE = [
    *(AuditEntry, Picture, Revision, Revision.contributors.through, Link),
    *(Submission, ResultRow, Certificate),
]
NUMBERED = ["id", "number", "series", "serial", "token", "approval", "submission", "client", "type"]


@pytest.fixture
def issued(bench, blank_certificates, monkeypatch):
    """An issued report, and a row in every protected table."""
    monkeypatch.setattr("lab.jobs.deliver.delay", lambda job: None)
    report, revision = bench.issued(), bench.method.revision
    Link.objects.create(study=revision.study, revision=revision, symbol="x", figures={})
    Picture.objects.create(sha256="0" * 64, media_type="image/png", content=b"logo")
    return report


def refuses(sql):
    """Whether a trigger stops the statement. Any other error is the test's own."""
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(sql)
    except IntegrityError as error:
        if " never change" not in str(error):
            raise
        return True
    return False


def changing(record, name):
    """SQL that gives one of the record's fields another value."""
    field, meta = record._meta.get_field(name), record._meta
    other = {"bool": "NOT {}", "time": "'2001-01-01'", "text": "'other'", "blob": "'other'"}
    kind = field.db_type(connection)
    value = next((sql for word, sql in other.items() if word in kind), None)
    value = value or ("'other'" if "char" in kind or kind == "bytea" else "COALESCE({}, 0) + 99")
    return (
        f'UPDATE {meta.db_table} SET "{field.column}" = {value.format(field.column)} '
        f"WHERE {meta.pk.column} = '{record.pk}'"
    )


def allowed(record, names=None):
    names = names or [field.name for field in record._meta.concrete_fields]
    return [name for name in names if not refuses(changing(record, name))]


def replacing(model):
    """The database's own way to write over rows with an insert."""
    table, key = model._meta.db_table, model._meta.pk.column
    if connection.vendor == "sqlite":
        return f"INSERT OR REPLACE INTO {table} SELECT * FROM {table}"
    return (
        f"INSERT INTO {table} SELECT * FROM {table} ON CONFLICT ({key}) DO UPDATE SET {key} = '0'"
    )


def test_rows_that_are_written_once_cannot_be_changed_replaced_or_deleted(issued):
    for model in WRITTEN_ONCE:
        assert allowed(model.objects.first()) == [], model
        assert refuses(replacing(model)), model
        assert refuses(f"DELETE FROM {model._meta.db_table}"), model


def test_a_revision_takes_one_decision_and_no_other_change(analyst):
    revision = making.revision(analyst)
    fields = {field.name for field in Revision._meta.concrete_fields}
    assert allowed(revision, fields - set(Revision.DECISION_FIELDS)) == []
    assert refuses("DELETE FROM lab_revision")
    assert not refuses("UPDATE lab_revision SET status = 'returned', comment = 'No'")
    assert allowed(revision) == []


def test_a_numbered_report_keeps_what_identifies_it(issued, bench):
    assert allowed(issued, NUMBERED) == []
    assert refuses("UPDATE compliance_report SET number = NULL")
    assert refuses(replacing(Report))
    assert refuses("DELETE FROM compliance_report")
    assert allowed(issued, ["ended_at", "withdrawal_reason"]) == ["ended_at", "withdrawal_reason"]
    assert allowed(reports.create(bench.analyst, {}), ["type", "token"]) == ["type", "token"]


@pytest.mark.parametrize("end", ["superseded", "withdrawn"])
def test_a_numbered_reports_status_never_goes_back(issued, end):
    move = "UPDATE compliance_report SET status = '{}'".format
    assert all(refuses(move(status)) for status in ("draft", "submitted", "approved", "discarded"))
    assert not refuses(move(end))
    assert refuses(move("issued"))


def test_the_databases_own_short_cuts_are_refused_too(issued, bench):
    draft = reports.create(bench.analyst, {}).pk
    if connection.vendor == "sqlite":
        take = f"UPDATE OR REPLACE compliance_report SET {{}} WHERE id = {draft}".format
        attempts = [
            take(f"number = '{issued.number}'"),
            take(f"series = '{issued.series}', serial = {issued.serial}"),
            take(f"id = {issued.pk}"),
            "REPLACE INTO lab_picture (rowid, sha256, media_type, content) "
            "SELECT rowid, 'other', '', '' FROM lab_picture",
        ]
    else:
        connection.check_constraints()
        tables = [model._meta.db_table for model in [*WRITTEN_ONCE, Report]]
        attempts = [f"TRUNCATE {table} CASCADE" for table in [*tables, "lab_person"]]
    assert [sql for sql in attempts if not refuses(sql)] == []


def test_a_drafts_links_stay_free(analyst):
    Link.objects.create(study=making.study(analyst), symbol="x", figures={})
    assert not refuses("UPDATE lab_link SET symbol = 'y'")
    assert not refuses("DELETE FROM lab_link")


def test_every_rule_names_a_model_and_fields_that_exist():
    for rule in RULES:
        fields = {field.name for field in apps.get_model(rule.model)._meta.concrete_fields}
        assert {*rule.only, *rule.open_fields} <= fields


def test_a_trigger_that_is_dropped_or_disarmed_is_missed_and_migrating_puts_it_back(db):
    assert triggers.missing() == []
    dropped, disarmed = "guardband_lab_auditentry_update", "guardband_lab_picture_delete"
    statements = {
        "sqlite": [
            f"DROP TRIGGER {dropped}",
            f"DROP TRIGGER {disarmed}",
            f"CREATE TRIGGER {disarmed} BEFORE DELETE ON lab_picture BEGIN SELECT 1; END",
        ],
        "postgresql": [
            f"DROP TRIGGER {dropped} ON lab_auditentry",
            f"ALTER TABLE lab_picture DISABLE TRIGGER {disarmed}",
        ],
    }
    assert not any(map(refuses, statements[connection.vendor]))
    assert triggers.missing() == [dropped, disarmed]
    call_command("migrate", verbosity=0)
    assert triggers.missing() == []


def test_a_copy_can_be_loaded_into_an_empty_installation(transactional_db, issued):
    before = list(AuditEntry.objects.values())
    rows = {model: list(model.objects.values()) for model in apps.get_models(True)}
    call_command("flush", interactive=False, inhibit_post_migrate=True)
    assert (triggers.missing(), AuditEntry.objects.count()) == ([], 0)
    with transaction.atomic():
        for model, stored in rows.items():
            model.objects.bulk_create(model(**row) for row in stored)
    assert list(AuditEntry.objects.values()) == before
    assert Report.objects.get().certificate.pdf
