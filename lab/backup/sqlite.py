"""Reading and loading whole tables on SQLite."""

from collections.abc import Iterator

from django.db import DataError, connection

from lab.backup.archive import Row
from lab.backup.stored import Stored, quoted


def begin_snapshot(tables: list[str]) -> None:
    """Not IMMEDIATE, as other transactions here are: in WAL mode a reader holds nobody up."""
    connection.cursor().execute("BEGIN DEFERRED")


def rows(table: Stored) -> Iterator[Row]:
    # The plus sign gives the value as stored: Django would read a malformed time as NULL.
    columns = ", ".join(
        f'"{column}"' if field.get_internal_type() == "BooleanField" else f'+"{column}"'
        for column, field in table.fields.items()
    )
    with connection.cursor() as cursor:
        cursor.execute(f'SELECT {columns} FROM "{table.name}" ORDER BY rowid')
        yield from cursor


def begin_loading() -> None:
    """Nothing: SQLite has no time limits to lift."""


def insert(table: Stored, columns: list[str], batch: list[Row]) -> None:
    for place, column in enumerate(columns):
        is_float = table.fields[column].get_internal_type() == "FloatField"
        if is_float and any(row[place] != row[place] for row in batch):
            raise DataError(f"{column} holds NaN, which SQLite would turn into NULL")
    places = ", ".join(["%s"] * len(columns))
    with connection.cursor() as cursor:
        cursor.executemany(
            f'INSERT INTO "{table.name}" ({quoted(columns)}) VALUES ({places})', batch
        )


def last_id(table: Stored) -> int:
    with connection.cursor() as cursor:
        cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [table.name])
        return cursor.fetchone()[0] or 0


def set_last_id(table: Stored, number: int) -> None:
    with connection.cursor() as cursor:
        cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table.name])
        cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table.name, number])


def drop(tables: list[str]) -> None:
    with connection.cursor() as cursor:
        for name in tables:
            cursor.execute(f'DROP TABLE IF EXISTS "{name}"')


def settle() -> None:
    """Nothing: an installation on SQLite keeps no statistics for its planner."""
