"""Reading and loading whole tables on PostgreSQL."""

from collections.abc import Iterator
from contextlib import closing

from django.db import connection

from lab.backup.archive import Row
from lab.backup.stored import Stored, quoted


def begin_snapshot(tables: list[str]) -> None:
    """Not an atomic block, which would take the writers' turn (`lab.turns`) and keep it."""
    with connection.cursor() as cursor:
        cursor.execute("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        _lift_time_limits()
        # A server may be set to round floats.
        cursor.execute("SET LOCAL extra_float_digits = 3")
        # Holds up only a migration: a table that one rewrites looks empty to an older snapshot.
        cursor.execute(f"LOCK TABLE {quoted(tables)} IN ACCESS SHARE MODE")


def rows(table: Stored) -> Iterator[Row]:
    order = quoted([str(field.column) for field in table.model._meta.pk_fields])
    query = f'SELECT {quoted(table.fields)} FROM "{table.name}" ORDER BY {order}'
    with (
        connection.wrap_database_errors,
        connection.connection.cursor() as cursor,
        closing(cursor.stream(query)) as stream,
    ):
        yield from stream


def begin_loading() -> None:
    _lift_time_limits()


def insert(table: Stored, columns: list[str], batch: list[Row]) -> None:
    """Times have no zone, and Django keeps its connection in UTC."""
    with (
        connection.wrap_database_errors,
        connection.connection.cursor() as cursor,
        cursor.copy(f'COPY "{table.name}" ({quoted(columns)}) FROM STDIN') as copy,
    ):
        for row in batch:
            copy.write_row(row)


def last_id(table: Stored) -> int:
    """A row that brings its own id does not move the sequence."""
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT greatest(pg_sequence_last_value(pg_get_serial_sequence(%s, %s)), "
            f'max("{table.counted_column}")) FROM "{table.name}"',
            [quoted([table.name]), table.counted_column],
        )
        return cursor.fetchone()[0] or 0


def set_last_id(table: Stored, number: int) -> None:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT setval(pg_get_serial_sequence(%s, %s), %s)",
            [quoted([table.name]), table.counted_column, number],
        )


def drop(tables: list[str]) -> None:
    with connection.cursor() as cursor:
        cursor.execute(f"DROP TABLE IF EXISTS {quoted(tables)} CASCADE")


def settle() -> None:
    """Until it has statistics, the planner takes a freshly loaded table for a small one."""
    with connection.cursor() as cursor:
        cursor.execute("ANALYZE")


def _lift_time_limits() -> None:
    with connection.cursor() as cursor:
        for limit in ("statement_timeout", "idle_in_transaction_session_timeout"):
            cursor.execute(f"SET LOCAL {limit} = 0")
