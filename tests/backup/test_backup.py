import errno
import os
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.apps import apps
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from compliance.sealing import keys
from config import startup
from lab.backup import archive, schema
from lab.models import Client
from lab.services import records

pytestmark = pytest.mark.django_db(transaction=True)

# A field of another type needs a value in test_restore.py, and perhaps a form in archive.py.
TRIED_TYPES = {
    *("AutoField", "BigAutoField", "ForeignKey", "OneToOneField", "BooleanField", "FloatField"),
    *("IntegerField", "BigIntegerField", "PositiveIntegerField", "PositiveSmallIntegerField"),
    *("CharField", "TextField", "JSONField", "GenericIPAddressField", "BinaryField"),
    *("DateField", "DateTimeField"),
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / "lab.backup"


def rows_in(path):
    found = {}
    for table, batch in archive.read(path, archive.check(path)):
        found.setdefault(table.table, []).extend(batch)
    return found


def midway(monkeypatch, event):
    """Makes it happen once a backup has read the audit trail, and not yet the clients."""
    rows = schema.dialect().rows

    def watched(table):
        if table.model._meta.db_table == Client._meta.db_table:
            event()
        return rows(table)

    monkeypatch.setattr(schema.dialect(), "rows", watched)


def test_a_backup_is_one_snapshot_of_every_table_and_holds_up_no_writer(
    command, path, analyst, monkeypatch
):
    def add_client():
        try:
            return records.save(analyst, Client(), {"name": "Later", "address": "Here"})
        finally:
            connection.close()

    with ThreadPoolExecutor() as pool:
        midway(monkeypatch, lambda: pool.submit(add_client).result(60))
        assert command("backup", path)[0] == 0
    found, models = rows_in(path), apps.get_models(include_auto_created=True)
    assert found.keys() == {model._meta.db_table for model in models}
    assert {it.get_internal_type() for model in models for it in model._meta.fields} <= TRIED_TYPES
    assert (len(found["lab_person"]), found["lab_client"], Client.objects.count()) == (1, [], 1)
    assert (path.stat().st_mode & 0o777, list(path.parent.iterdir())) == (0o600, [path])


def test_only_a_backup_is_overwritten_and_only_by_a_whole_one_when_asked(
    command, path, laboratory, monkeypatch
):
    def refusal(*options):
        before = path.read_bytes()
        status, said = command("backup", path, *options)
        assert (status, path.read_bytes(), list(path.parent.iterdir())) == (2, before, [path])
        return said

    def fail(*arguments):
        raise OSError(errno.ENOSPC, "No space left on device")

    path.write_text("Something else")
    assert "not a backup" in refusal("--overwrite")
    path.write_bytes(archive.OPENING)
    assert "exists already" in refusal()
    assert command("backup", path, "--overwrite")[0] == 0
    assert len(rows_in(path)["lab_laboratory"]) == 1
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", fail)
        assert "No space left" in refusal("--overwrite")
    midway(monkeypatch, lambda: signal.raise_signal(signal.SIGTERM))
    assert "interrupted" in refusal("--overwrite")


def test_a_file_that_appears_meanwhile_is_kept(command, path, laboratory, monkeypatch):
    midway(monkeypatch, lambda: path.write_text("Another"))
    assert ("exists already" in command("backup", path)[1], path.read_text()) == (True, "Another")


def test_a_backup_with_the_wrong_keys_says_so(command, path, administrator, settings):
    keys.generate(administrator)
    settings.SECRET_KEY = settings.AUDIT_KEY = "x" * 50
    status, said = command("backup", path)
    assert (status, "the audit key here" in said, "the secret key here" in said) == (1, True, True)


def test_an_empty_installation_is_not_backed_up(command, path):
    status, said = command("backup", path)
    assert (status, "has no data" in said, path.exists()) == (2, True, False)


def test_a_later_releases_database_is_refused(command, path, laboratory):
    recorder = MigrationRecorder(connection)
    recorder.record_applied("lab", "9999_later")
    try:
        for status, said in (command("backup", path), command("audit")):
            assert (status, "later release" in said) == (2, True)
        with pytest.raises(SystemExit, match="later release"):
            startup.migrate()
    finally:
        recorder.record_unapplied("lab", "9999_later")
