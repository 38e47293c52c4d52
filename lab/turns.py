"""Transactions take turns on PostgreSQL, as they do on SQLite.

An audit entry must follow the last one committed, so its writer needs a lock until it commits.
Taken when the entry is written, that lock would come after some row locks and before others, and
two services could each hold what the other waits for. So a transaction takes it before all else.
Statements outside a transaction, which is how pages read, never wait for it.
"""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from django import db
from django.db.backends.base.base import BaseDatabaseWrapper
from django.utils import timezone
from psycopg.pq import TransactionStatus

TURN_LOCK = 17026


def take_turns(connection: BaseDatabaseWrapper, **signal: object) -> None:
    if connection.vendor == "postgresql" and _in_turn not in connection.execute_wrappers:
        connection.execute_wrappers.insert(0, _in_turn)


def take() -> None:
    """Waits for the transaction's turn now, and not at its first statement."""
    if db.connection.vendor == "postgresql":
        _wait(db.connection)


def now() -> datetime:
    """The time for a change. Read in turn, such times are in the order of their commits."""
    take()
    return timezone.now()


def _in_turn(
    execute: Callable[..., Any], sql: str, params: Any, many: bool, context: dict[str, Any]
) -> Any:
    _wait(context["connection"])
    return execute(sql, params, many, context)


def _wait(django: Any) -> None:
    driver = django.connection
    if django.in_atomic_block and driver.info.transaction_status == TransactionStatus.IDLE:
        with django.wrap_database_errors:
            driver.execute(f"SELECT pg_advisory_xact_lock({TURN_LOCK})")
