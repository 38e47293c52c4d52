"""Putting the triggers in place, and seeing that they are.

No migration makes them. They are taken away before migrations run, which leaves a migration free
to rebuild a table or rewrite rows, and are made afresh from the models afterwards.
"""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from types import ModuleType

from django.apps import apps as current_apps
from django.apps.registry import Apps
from django.db import connection, transaction

from lab.protection import postgresql, sqlite
from lab.protection.rules import RULES, Table, Trigger

DIALECTS = {"postgresql": postgresql, "sqlite": sqlite}


def missing(apps: Apps = current_apps) -> list[str]:
    """The names of the triggers that are gone, switched off or altered."""
    standing = _standing()
    return [it.name for it in _wanted(apps) if standing.get(it.name) != it.definition]


def install(apps: Apps = current_apps) -> None:
    wanted = list(_wanted(apps))
    if _standing() != {it.name: it.definition for it in wanted}:
        with transaction.atomic():
            if connection.vendor == "postgresql":
                # A table cannot be altered while checks of its foreign keys are put off.
                connection.check_constraints()
            remove()
            _execute(statement for it in wanted for statement in it.statements)


def remove() -> None:
    _execute(map(_dialect().drop, _standing()))


@contextmanager
def lifted() -> Iterator[None]:
    """One transaction without the triggers. Other connections never see them gone."""
    with transaction.atomic():
        remove()
        yield
        install()


def _dialect() -> ModuleType:
    return DIALECTS[connection.vendor]


def _wanted(apps: Apps) -> Iterator[Trigger]:
    for table in _tables(apps):
        yield from _dialect().triggers(table)


def _tables(apps: Apps) -> Iterator[Table]:
    for rule in RULES:
        # Migrations may have been stopped short of the model.
        with suppress(LookupError):
            yield Table(rule, apps.get_model(rule.model))


def _standing() -> dict[str, str]:
    with connection.cursor() as cursor:
        cursor.execute(_dialect().STANDING)
        return dict(cursor.fetchall())


def _execute(statements: Iterable[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)
