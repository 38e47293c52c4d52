"""Loading a backup into an empty database, at the backup's own state of the migrations."""

from pathlib import Path

from django.db import DataError, IntegrityError, connection, transaction

from guardband.version import __version__
from lab.backup import archive, schema
from lab.backup.archive import BackupError, Heading, Row, Table
from lab.backup.schema import Schema, dialect
from lab.protection import triggers

HAS_DATA = (
    "This installation has data, and a restore never replaces any. Point GUARDBAND_DATA (and any "
    "DATABASE_URL) at an empty one."
)


def load(path: Path, heading: Heading) -> int:
    """Gives the number of rows. It belongs inside `schema.whole_or_not_at_all`."""
    then = Schema(heading.migrations)
    if then.is_from_later_release:
        raise BackupError(archive.LATER.format(__version__))
    dialect().begin_loading()
    _start_afresh(then)
    count, last_ids = 0, {}
    for table, batch in archive.read(path, heading):
        _insert(then, table, batch)
        count += len(batch)
        last_ids[table.table] = table.last_id
    if missing := sorted(then.tables.keys() - last_ids.keys()):
        raise BackupError(f"This backup lacks the table {missing[0]}.")
    connection.check_constraints()
    then.keep_ids_above(last_ids)
    schema.bring_up_to_date(then)
    dialect().settle()
    return count


def _start_afresh(then: Schema) -> None:
    """An installation that was merely started has tables, perhaps later ones than the backup's."""
    now = schema.of_database()
    if now.has_data():
        raise BackupError(HAS_DATA)
    triggers.remove()
    dialect().drop([*now.tables, schema.MIGRATIONS_TABLE])
    schema.apply(then.done, Schema([]))
    with connection.cursor() as cursor:
        # Rows that a migration puts in are in the backup too.
        for name in then.tables:
            cursor.execute(f'DELETE FROM "{name}"')


def _insert(then: Schema, table: Table, batch: list[Row]) -> None:
    stored = then.tables.get(table.table)
    if (
        stored is None
        or sorted(table.columns) != sorted(stored.fields)
        or any(len(row) != len(table.columns) for row in batch)
    ):
        raise BackupError(f"The table {table.table!r} does not fit the backup's own release.")
    try:
        with transaction.atomic():
            dialect().insert(stored, table.columns, batch)
    except (DataError, IntegrityError, OverflowError) as error:
        # Halving finds the row at fault.
        if half := len(batch) // 2:
            _insert(then, table, batch[:half])
            _insert(then, table, batch[half:])
        row = f"{stored.name} whose {table.columns[0]} is {batch[0][0]!r}"
        raise BackupError(f"This database does not take the row of {row}: {error}") from None
