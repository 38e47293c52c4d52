"""The rules as PostgreSQL's triggers, each with a function of the same name."""

from collections.abc import Iterator

from lab.protection.rules import PREFIX, Table, Trigger

# A function whose trigger is gone or switched off is listed too, with another definition.
STANDING = f"""
    SELECT proname, concat(pg_get_triggerdef(pg_trigger.oid, true), prosrc)
    FROM pg_proc LEFT JOIN pg_trigger ON tgfoid = pg_proc.oid AND tgenabled = 'A'
    WHERE starts_with(proname, '{PREFIX}') AND pg_function_is_visible(pg_proc.oid)
"""


def triggers(table: Table) -> Iterator[Trigger]:
    yield _trigger(table, "update", "ROW", table.forbidden_update("IS DISTINCT FROM"), "NEW")
    yield _trigger(table, "delete", "ROW", table.keeps("OLD"), "OLD")
    yield _trigger(table, "truncate", "STATEMENT", "true", "NULL")


def drop(name: str) -> str:
    return f'DROP FUNCTION IF EXISTS "{name}"() CASCADE'


def _trigger(table: Table, event: str, each: str, condition: str, row: str) -> Trigger:
    name = table.trigger_name(event)
    body = (
        f"BEGIN IF {condition} THEN RAISE integrity_constraint_violation "
        f"USING MESSAGE = {table.refusal}; END IF; RETURN {row}; END"
    )
    trigger = (
        f"CREATE TRIGGER {name} BEFORE {event.upper()} ON {table.name} "
        f"FOR EACH {each} EXECUTE FUNCTION {name}()"
    )
    statements = (
        f"CREATE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql AS $${body}$$",
        trigger,
        # Otherwise a session that calls itself a replica would pass.
        f"ALTER TABLE {table.name} ENABLE ALWAYS TRIGGER {name}",
    )
    return Trigger(name, trigger + body, statements)
