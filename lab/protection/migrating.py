"""The triggers' part in every run of the migrations, which each start of the server makes."""

import logging
from collections.abc import Sequence

from django.apps import apps as current_apps
from django.apps.registry import Apps
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor

from lab.models import Laboratory
from lab.protection import triggers
from lab.services import audit

logger = logging.getLogger(__name__)


def before(plan: Sequence[object] = (), **signal: object) -> None:
    if plan:
        triggers.remove()


def after(apps: Apps = current_apps, plan: Sequence[object] = (), **signal: object) -> None:
    """A trigger that no migration took away is not put back in silence."""
    gone = [] if plan else triggers.missing(apps)
    if gone:
        logger.warning("Putting back the database's triggers: %s", ", ".join(gone))
        _note(gone)
    triggers.install(apps)


@transaction.atomic
def _note(gone: list[str]) -> None:
    if is_up_to_date() and audit.has_its_key() and (laboratory := Laboratory.objects.first()):
        audit.record(None, "put back database triggers of", laboratory, after={"missing": gone})


def is_up_to_date() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())
