"""The rules as SQLite's triggers."""

from collections.abc import Iterator

from lab.protection.rules import PREFIX, Table, Trigger

STANDING = f"""
    SELECT name, sql FROM sqlite_master WHERE type = 'trigger' AND name GLOB '{PREFIX}*'
"""


def triggers(table: Table) -> Iterator[Trigger]:
    # OR REPLACE deletes the row that is in its way, and fires no delete trigger for that.
    in_the_way = f'SELECT 1 FROM "{table.name}" AS other WHERE {_collides(table)}'
    conditions = {
        "insert": f"EXISTS ({in_the_way})",
        "update": f"({table.forbidden_update('IS NOT')}) "
        f"OR EXISTS ({in_the_way} AND other.rowid <> OLD.rowid)",
        "delete": table.keeps("OLD"),
    }
    for event, condition in conditions.items():
        name = table.trigger_name(event)
        sql = (
            f'CREATE TRIGGER {name} BEFORE {event.upper()} ON "{table.name}" WHEN {condition} '
            f"BEGIN SELECT RAISE(ABORT, {table.refusal}); END"
        )
        yield Trigger(name, sql, (sql,))


def drop(name: str) -> str:
    return f'DROP TRIGGER IF EXISTS "{name}"'


def _collides(table: Table) -> str:
    keys = [
        " AND ".join(f'other."{column}" = NEW."{column}"' for column in columns)
        for columns in [["rowid"], *table.unique_columns()]
    ]
    return f"({' OR '.join(keys)}) AND {table.keeps('other')}"
