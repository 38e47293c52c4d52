"""From a real earlier state: before the audit trail was chained, and before any gas table."""

import pytest
from django.db import IntegrityError

from config import startup
from lab.backup import archive, schema
from lab.models import AuditEntry, Laboratory, Person

pytestmark = pytest.mark.once

EARLIER = {("lab", "0001_initial"), ("lab", "0002_letterhead_and_calibration")}


def fill_as_it_was():
    """Gives the id of a deleted row, in a table that a later migration rebuilds on SQLite."""
    earlier = schema.Schema(EARLIER)
    with schema.whole_or_not_at_all():
        schema.apply(earlier.done, schema.Schema([]))
    laboratories, people, entries = (
        earlier.state.apps.get_model("lab", name).objects
        for name in ("Laboratory", "Person", "AuditEntry")
    )
    laboratories.create(pk=1, name="Earlier")
    for number in (1, 2, 3):
        person = people.create(username=f"person{number}", role="analyst")
        entries.create(action="created", record_id=person.pk, after={"µ": number / 3})
    people.filter(pk=person.pk).delete()
    return person.pk


def assert_is_upgraded(command, installation, deleted):
    with installation.running():
        assert (Laboratory.get().name, schema.of_database().pending) == ("Earlier", [])
        assert AuditEntry.objects.get(pk=1).after == {"µ": 1 / 3}
        assert Person.objects.create(username="new", role="analyst").pk == deleted + 1
    status, said = command("audit", within=installation)
    assert (status, "chain of 3 entries" in said) == (0, True)


def test_an_upgrade_backs_up_first_and_that_backup_restores_in_this_release(
    command, install, capsys, monkeypatch
):
    def fail(*arguments, **options):
        raise IntegrityError("A last step failed.")

    old = install("sqlite")
    folder = old.folder / "backups"
    with old.running():
        deleted = fill_as_it_was()
        folder.write_text("In the way")
        with pytest.raises(SystemExit, match="was not upgraded"):
            startup.migrate()
        folder.unlink()
        with monkeypatch.context() as patch:
            patch.setattr(schema, "emit_post_migrate_signal", fail)
            with pytest.raises(SystemExit, match="is as it was"):
                startup.migrate()
        assert schema.applied() == EARLIER
        next(folder.iterdir()).unlink()
        startup.migrate()
        startup.migrate()
    (backup,) = folder.iterdir()
    assert str(backup) in capsys.readouterr().err
    heading = archive.check(backup)
    assert (set(heading.migrations), heading.release) == (EARLIER, None)
    assert_is_upgraded(command, old, deleted)
    new = install()
    assert command("restore", backup, within=new)[0] == 0
    assert_is_upgraded(command, new, deleted)
