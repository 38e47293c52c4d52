"""The database at a given state of the migrations, and moving it forward as one transaction."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from types import ModuleType

from django.core.management.sql import emit_post_migrate_signal, emit_pre_migrate_signal
from django.db import connection, transaction
from django.db.migrations import Migration
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder
from django.db.migrations.state import ProjectState

from guardband.version import __version__
from lab.backup import postgresql, sqlite
from lab.backup.archive import BackupError
from lab.backup.stored import Stored

DIALECTS = {"postgresql": postgresql, "sqlite": sqlite}
# These fill themselves when an installation is merely started, or its login page is tried.
HOUSEKEEPING = ("auth", "axes", "contenttypes", "sessions")
MIGRATIONS_TABLE = MigrationRecorder.Migration._meta.db_table
NEWER = (
    "This database was last used by a later release of Guardband than this one ({}), which could "
    "damage it. Run the later release, or restore an earlier backup into an empty installation."
)

Name = tuple[str, str]


class Schema:
    """Its tables come from the migrations, so none can be forgotten, whatever the release."""

    def __init__(self, migrations: Iterable[Name]) -> None:
        self.migrations = set(migrations)
        executor = MigrationExecutor(connection)
        self._known = set(executor.loader.disk_migrations)
        plan = executor.migration_plan(executor.loader.graph.leaf_nodes(), clean_start=True)
        self.done = [it for it, _ in plan if (it.app_label, it.name) in self.migrations]
        self.pending = [it for it, _ in plan if it not in self.done]

    @property
    def is_from_later_release(self) -> bool:
        return not self.migrations <= self._known

    @cached_property
    def state(self) -> ProjectState:
        state = ProjectState()
        for migration in self.done:
            migration.mutate_state(state, preserve=False)
        return state

    @cached_property
    def tables(self) -> dict[str, Stored]:
        models = self.state.apps.get_models(include_auto_created=True)
        real = (Stored(it) for it in models if it._meta.managed and not it._meta.proxy)
        return {it.name: it for it in sorted(real, key=lambda it: it.name)}

    def has_data(self) -> bool:
        models = (it.model for it in self.tables.values())
        own = (it for it in models if it._meta.app_label not in HOUSEKEEPING)
        return any(it._base_manager.exists() for it in own)

    def last_ids(self) -> dict[str, int]:
        counted = (it for it in self.tables.values() if it.counted_column)
        return {it.name: dialect().last_id(it) for it in counted}

    def keep_ids_above(self, last_ids: Mapping[str, int]) -> None:
        """The audit trail names deleted records by id, so an id must never be given out twice."""
        for name, now in self.last_ids().items():
            if number := max(now, last_ids.get(name, 0)):
                dialect().set_last_id(self.tables[name], number)


def dialect() -> ModuleType:
    return DIALECTS[connection.vendor]


def applied() -> set[Name]:
    return set(MigrationRecorder(connection).applied_migrations())


def of_database() -> Schema:
    schema = Schema(applied())
    if schema.is_from_later_release:
        raise BackupError(NEWER.format(__version__))
    return schema


@contextmanager
def whole_or_not_at_all() -> Iterator[None]:
    """A transaction that migrations can run in. SQLite's foreign keys are checked by `apply`."""
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield


def apply(migrations: list[Migration], start: Schema) -> None:
    """Runs these on a database that is at `start`."""
    executor, state = MigrationExecutor(connection), start.state.clone()
    executor.recorder.ensure_schema()
    # Rendered once, the models are then only patched by each operation.
    state.apps.get_models()
    for migration in migrations:
        if connection.vendor == "postgresql":
            # A table cannot be altered while checks of its foreign keys are put off.
            connection.check_constraints()
        state = executor.apply_migration(state, migration)


def bring_up_to_date(schema: Schema) -> None:
    """Migrates, with the signals that lift the triggers and make them afresh."""
    plan = [(it, False) for it in [*schema.done, *schema.pending]]
    # SQLite forgets a deleted row's id when a migration rebuilds its table.
    last_ids = schema.last_ids()
    emit_pre_migrate_signal(0, False, connection.alias, plan=plan)
    if schema.pending:
        apply(schema.pending, schema)
        if last_ids:
            of_database().keep_ids_above(last_ids)
    emit_post_migrate_signal(0, False, connection.alias, plan=plan)
