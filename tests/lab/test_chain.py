import hashlib
import hmac
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import pytest
from django.core.management import CommandError, call_command
from django.db import IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from hypothesis import HealthCheck, given
from hypothesis import settings as limits
from hypothesis import strategies as st

from lab.models import AuditEntry, Client, Laboratory
from lab.protection import triggers
from lab.refusals import WrongStateError
from lab.services import audit, records
from lab.trail import chain, checking
from tests.tampering import tamper

OTHER_KEY = "another key, of thirty-two letters"
TEXT = st.text("aZ0 \"'\\%\r\n\t\x7f\u2028µéسن😀", max_size=20)


@pytest.fixture
def trail(analyst):
    for name in "ABCD":
        records.save(analyst, Client(), {"name": name})


def test_the_chain_value_is_the_hmac_that_the_manual_describes(laboratory, settings):
    settings.AUDIT_KEY = OTHER_KEY
    audit.record(None, "changed", laboratory, after={"unit": "µg"}, reason="Why")
    entry = AuditEntry.objects.get()
    message = (
        f'["{"0" * 64}",1,"{entry.at:%Y-%m-%dT%H:%M:%S.%f}+00:00",null,"changed","laboratory",1,'
        r'"Test Laboratory","{}","{\"unit\": \"\u00b5g\"}","Why"]'
    )
    expected = hmac.new(OTHER_KEY.encode(), message.encode(), hashlib.sha256)
    assert entry.digest == expected.hexdigest()


@limits(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(TEXT, st.dictionaries(TEXT, TEXT | st.floats(allow_nan=False, allow_infinity=False)))
def test_whatever_is_written_reads_back_as_sound(laboratory, reason, state):
    audit.record(None, "changed", laboratory, before=state, reason=reason)
    assert checking.Walk().fault == ""


@pytest.mark.parametrize(
    "change",
    [
        *("at = '2001-01-01 00:00:00'", "person_id = NULL", "action = 'x'", "record_type = 'x'"),
        *("record_id = 99", "record_name = 'x'", "before = 'not JSON'", "after = '{}'"),
        *("reason = 'x'", "previous = 'x'", "digest = 'x'", "key_id = 'x'"),
    ],
)
def test_a_change_to_any_column_names_the_entry(trail, change):
    tamper(f"UPDATE lab_auditentry SET {change} WHERE id = 2")
    assert checking.Walk().fault.startswith("Entry 2 ")


@pytest.mark.parametrize(("gone", "words"), [(1, "the start of the trail"), (3, "follow entry 2")])
def test_a_removed_entry_shows_at_the_next(trail, gone, words):
    tamper(f"DELETE FROM lab_auditentry WHERE id = {gone}")
    fault = checking.Walk().fault
    assert fault.startswith(f"Entry {gone + 1} ")
    assert words in fault


def test_only_a_noted_head_shows_a_cut_off_tail(trail, analyst):
    noted = checking.Walk().head
    records.save(analyst, Client(), {"name": "E"})
    assert (noted.number, checking.why_not_in_chain(noted)) == (4, "")
    tamper("DELETE FROM lab_auditentry WHERE id >= 4")
    assert checking.Walk().fault == ""
    assert "is gone" in checking.why_not_in_chain(noted)
    records.save(analyst, Client(), {"name": "F"})
    assert "another chain value" in checking.why_not_in_chain(noted)


def test_the_database_refuses_a_fork(trail):
    entry = AuditEntry.objects.values().first()
    with pytest.raises(IntegrityError):
        AuditEntry.objects.create(**entry | {"id": 99})


def test_a_process_with_another_key_changes_nothing(trail, analyst, settings):
    settings.AUDIT_KEY = OTHER_KEY
    with pytest.raises(WrongStateError, match="key"):
        records.save(analyst, Client(), {"name": "E"})
    assert Client.objects.count() == 4
    assert "another key" in checking.Walk().fault


def test_a_new_key_pins_the_entries_that_it_cannot_check(trail, analyst, settings):
    with pytest.raises(CommandError, match="already uses"):
        call_command("replace_audit_key", "No need")
    noted, settings.AUDIT_KEY = checking.head(), OTHER_KEY
    call_command("replace_audit_key", "The disk failed")
    records.save(analyst, Client(), {"name": "E"})
    walk = checking.Walk()
    assert (walk.fault, walk.count, walk.new_key.id) == ("", 6, 5)
    assert checking.why_not_in_chain(noted) == ""
    tamper("UPDATE lab_auditentry SET reason = 'x' WHERE id = 2")
    assert "before it have changed" in checking.Walk().fault


def test_writers_that_lock_rows_around_their_entries_neither_deadlock_nor_fork(
    transactional_db, analyst
):
    clients = [Client.objects.create(name=name) for name in "AB"]
    orders = [[Laboratory.get(), *clients], [*clients[::-1], Laboratory.get()]] * 3
    together = threading.Barrier(len(orders))

    def write(rows):
        together.wait()
        try:
            for is_undone in (False, True, False):
                with transaction.atomic():
                    for row in rows:
                        audit.record(analyst, "changed", records.locked(row))
                    transaction.set_rollback(is_undone)
        finally:
            connection.close()

    with ThreadPoolExecutor(len(orders)) as pool:
        list(pool.map(write, orders))
    walk = checking.Walk()
    assert (walk.fault, walk.count, walk.head.number) == ("", 36, 36)


def test_migrating_chains_the_entries_that_were_there_and_restores_the_triggers(transactional_db):
    earlier = ("lab", "0002_letterhead_and_calibration")
    call_command("migrate", *earlier, verbosity=0)
    try:
        old = MigrationExecutor(connection).loader.project_state(earlier).apps
        entries, at = old.get_model("lab", "AuditEntry"), datetime(2025, 1, 2, tzinfo=UTC)
        entries.objects.bulk_create(
            entries(id=2 * n, at=at, action="created", record_id=n, after={"µ": n / 3})
            for n in range(1, 2 * chain.AT_A_TIME + 2)
        )
    finally:
        call_command("migrate", verbosity=0)
    with transaction.atomic():
        audit.record(None, "created", Laboratory.objects.create(pk=1, name="Laboratory"))
    walk = checking.Walk()
    assert (walk.fault, walk.count, walk.head.number) == ("", 102, 203)
    assert AuditEntry.objects.get(pk=2).after == {"µ": 1 / 3}
    assert triggers.missing() == []
