import math
from datetime import UTC, date, datetime
from hashlib import sha256

import pytest
from axes.models import AccessLog
from django.apps import apps
from django.db import IntegrityError, connection, transaction
from django.db.models import TextField
from django.db.models.functions import Cast
from rest_framework.test import APIClient

from compliance.sealing import keys
from compliance.sealing.verification import verify
from config import occupancy, startup
from lab.backup import archive
from lab.models import AuditEntry, Client, Equipment, ExactJSONField, Job, Person, Picture
from lab.services import people
from tests import making
from tests.compliance.bench import Bench

pytestmark = [pytest.mark.once, pytest.mark.django_db(transaction=True)]

TEXT = "\\N \\. \t\r\n\x1a\x7f\x85 '\" %s ? e\u0301é \u2028\ufeff\uffff 🧪 مختبر  "
FLOATS = [0.1 + 0.2, 5e-324, 1.7976931348623157e308, 1e22, -1 / 3, 2.0**53 + 2, math.inf]
TIMES = [datetime(2026, 3, 29, 1, 30, 0, microseconds, UTC) for microseconds in (0, 1, 999_990)]
JSON = '{"b": 1.10,  "a": [1E+22, -0.0, "\\u0000"], "b": 2}'


def add_odd_values(person):
    for number, value in enumerate(FLOATS):
        Equipment.objects.create(identifier=number, name=TEXT, resolution=value)
    for time in TIMES:
        job = Job.objects.create(person=person, payload={}, status="done", updated_at=time)
    with connection.cursor() as cursor:
        cursor.execute("UPDATE lab_job SET result = %s WHERE id = %s", [JSON, job.pk])
    making.calibration(person, making.balance(person), calibrated_on=date(999, 1, 1))
    AccessLog.objects.create(ip_address="2001:db8::1")


def contents():
    """Read through the models, and so not as a backup reads it."""

    def column(field):
        is_json = isinstance(field, ExactJSONField)
        return Cast(field.attname, TextField()) if is_json else field.attname

    return {
        model._meta.label: sorted(
            map(repr, model._base_manager.values_list(*map(column, model._meta.concrete_fields)))
        )
        for model in apps.get_models(include_auto_created=True)
    }


def rewritten(path, change, **heading):
    """A backup that is whole, with other content."""
    old, other = archive.check(path), path.with_name("other.backup")
    with other.open("wb") as file:
        archive.write(file, old.model_copy(update=heading), change(archive.read(path, old)))
    return other


def test_everything_survives_each_direction_between_the_databases(
    command, install, tmp_path, administrator, analyst, qa_manager, customer
):
    route = [install(it) for it in ("postgresql", "sqlite", "sqlite", "postgresql")]
    seal, token = keys.generate(administrator), people.create_token(analyst)
    bench = Bench(analyst, qa_manager, customer)
    first = bench.issued()
    add_odd_values(analyst)
    every_byte = bytes(range(256))
    Picture.objects.create(sha256=sha256(every_byte).hexdigest(), content=every_byte)
    deleted = Client.objects.create(name="Deleted").pk
    Client.objects.filter(pk=deleted).delete()
    before, audited, source = contents(), command("audit"), None
    assert audited[0] == 0
    for number, target in enumerate(route):
        assert command("backup", tmp_path / str(number), within=source)[0] == 0
        assert command("restore", tmp_path / str(number), within=target)[0] == 0
        with target.running():
            assert contents() == before
            assert Job.objects.filter(updated_at__in=TIMES).count() == len(TIMES)
            with pytest.raises(IntegrityError, match="never change"), transaction.atomic():
                AuditEntry.objects.update(reason="Changed")
        assert command("audit", within=target) == audited
        source = target
    for target in route[-2:]:
        with target.running():
            assert Client.objects.create(name="New").pk == deleted + 1
    with source.running():
        assert Person.objects.get(pk=analyst.pk).check_password(making.PASSWORD)
        api = APIClient(HTTP_AUTHORIZATION=f"Token {token}")
        pdf = api.get(f"/api/v1/reports/{first.pk}/certificate/").content
        assert pdf == bytes(first.certificate.pdf)
        second = bench.issued()
        assert (first.serial, second.serial) == (1, 2)
        findings = verify(bytes(second.certificate.pdf), [seal.identity])
        assert [it.text for it in findings if it.is_fault] == []
    assert command("audit", within=source)[0] == 0


@pytest.fixture
def backup(command, tmp_path, analyst):
    people.create_token(analyst)
    add_odd_values(analyst)
    assert command("backup", tmp_path / "lab.backup")[0] == 0
    return tmp_path / "lab.backup"


@pytest.mark.parametrize("vendor", ["sqlite", "postgresql"])
def test_a_restore_is_all_or_nothing_and_never_replaces_data(
    command, install, backup, vendor, settings
):
    def state():
        with target.running():
            return contents(), target.keys()

    def refusal(path, **variables):
        before = state()
        status, said = command("restore", path, within=target, **variables)
        assert (status, "Nothing was changed" in said, state()) == (2, True, before)
        return said

    def without_people(tables):
        return ((it, [] if it.table == "lab_person" else rows) for it, rows in tables)

    def with_unfit_row(tables):
        """SQLite cannot hold NaN, nor PostgreSQL a NUL."""
        for table, rows in tables:
            if table.table == "lab_equipment":
                rows[2][table.columns.index("resolution")] = math.nan
                rows[2][table.columns.index("name")] = "\0"
            yield table, rows

    target = install(vendor)
    with target.running():
        startup.migrate()
        assert "Stop it first" in command("restore", backup)[1]
        assert occupancy.is_in_use()
    own = target.keys()
    assert "foreign key" in refusal(rewritten(backup, without_people))
    unfit = Equipment.objects.get(identifier="2").pk
    assert f"lab_equipment whose id is {unfit}:" in refusal(rewritten(backup, with_unfit_row))
    assert "later release" in refusal(rewritten(backup, iter, migrations=[("lab", "9999_later")]))
    for variable in ("GUARDBAND_SECRET_KEY", "GUARDBAND_AUDIT_KEY"):
        assert f"{variable} is not the key" in refusal(backup, **{variable: "x" * 50})
    status, said = command(
        "restore", backup, within=target, GUARDBAND_SECRET_KEY=settings.SECRET_KEY
    )
    (aside,) = target.folder.glob("audit-key.replaced-*")
    assert (status, str(aside) in said) == (0, True)
    assert target.keys() == own | {"audit-key": settings.AUDIT_KEY, aside.name: own["audit-key"]}
    assert "has data" in refusal(backup)
