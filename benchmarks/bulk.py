"""Loading rows straight into either database's tables."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.core.management.color import no_style
from django.db import connection, models

from lab import word_indexes
from lab.protection import triggers

AT_A_TIME = 5_000

Row = dict[str, Any]


class Table:
    """Gathers rows, each given as its differences from a pattern, and loads them many at a time."""

    def __init__(self, model: type[models.Model]) -> None:
        self.model, self.rows = model, list[tuple[Any, ...]]()
        self.last_id = model._default_manager.aggregate(last=models.Max("pk"))["last"] or 0
        self.columns = [str(field.column) for field in model._meta.concrete_fields]

    def add(self, pattern: Row, **own: Any) -> int:
        self.last_id += 1
        row = {**pattern, **own, "id": self.last_id}
        self.rows.append(tuple(row[name] for name in self.columns))
        if len(self.rows) >= AT_A_TIME:
            self.load()
        return self.last_id

    def load(self) -> None:
        names = ", ".join(f'"{name}"' for name in self.columns)
        into = f"{self.model._meta.db_table} ({names})"
        if connection.vendor == "sqlite":
            marks = ", ".join("?" * len(self.columns))
            connection.connection.executemany(f"INSERT INTO {into} VALUES ({marks})", self.rows)
        else:
            with connection.connection.cursor().copy(f"COPY {into} FROM STDIN") as copy:
                for row in self.rows:
                    copy.write_row(row)
        self.rows.clear()


def stored(rows: models.QuerySet[Any]) -> list[Row]:
    """The rows as the database holds them, with JSON as its text."""
    with connection.cursor() as cursor:
        cursor.execute(*rows.query.sql_with_params())
        names = [column[0] for column in cursor.description]
        return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


@contextmanager
def without_indexes(kinds: list[type[models.Model]]) -> Iterator[None]:
    """Making an index afterwards is quicker than keeping it up row by row."""
    indexes = [(model, index) for model in kinds for index in model._meta.indexes]
    editor = connection.schema_editor()
    editor.deferred_sql = []
    with triggers.lifted(), connection.cursor() as cursor:
        word_indexes.remove()
        for _model, index in indexes:
            cursor.execute(f"DROP INDEX {index.name}")
        yield
        if connection.vendor == "postgresql":
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE; SET maintenance_work_mem = '512MB'")
        for model, index in indexes:
            cursor.execute(str(index.create_sql(model, editor)))
        for statement in connection.ops.sequence_reset_sql(no_style(), kinds):
            cursor.execute(statement)
    word_indexes.install()
    if connection.vendor == "postgresql":
        # As its autovacuum would have done over the years. Nothing does the like on SQLite.
        connection.cursor().execute("VACUUM ANALYZE")
