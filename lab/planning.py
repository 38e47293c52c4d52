"""How PostgreSQL is asked to plan the application's queries."""

from django.db.backends.base.base import BaseDatabaseWrapper


def without_compiling(connection: BaseDatabaseWrapper, **signal: object) -> None:
    """It would compile a count over a large table to machine code, in thrice the count's time."""
    if connection.vendor == "postgresql":
        connection.connection.execute("SET jit = off")
