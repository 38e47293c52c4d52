"""Writing a backup from one snapshot of the database, while others go on writing."""

from collections.abc import Generator, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from django.conf import settings
from django.db import DatabaseError, connection
from django.utils import timezone

from guardband.version import __version__
from lab.backup import archive
from lab.backup.archive import BackupError, Heading, Keys, Row, Table
from lab.backup.placing import placed
from lab.backup.schema import Schema, applied, dialect

TAKEN = "The file exists already. Choose another name, or give --overwrite."


def write(path: Path, schema: Schema, *, overwrite: bool = False) -> int:
    """Gives the number of rows."""
    try:
        _check_place(path, overwrite)
        with (
            placed(path, overwrite=overwrite) as file,
            _snapshot(schema),
            closing(_tables(schema)) as tables,
        ):
            return archive.write(file, _heading(schema), tables)
    except FileExistsError:
        raise BackupError(TAKEN) from None
    except OSError as error:
        raise BackupError(f"The file cannot be written: {error.strerror}.") from None
    except DatabaseError as error:
        raise BackupError(f"The database cannot be read: {error}") from None


def _check_place(path: Path, overwrite: bool) -> None:
    if path.is_dir():
        raise BackupError("This is a folder. Name a file in it.")
    if path.exists() and not overwrite:
        raise BackupError(TAKEN)
    if path.exists() and not archive.is_backup(path):
        raise BackupError("The file exists and is not a backup, so it is not overwritten.")


@contextmanager
def _snapshot(schema: Schema) -> Iterator[None]:
    try:
        dialect().begin_snapshot(list(schema.tables))
        if applied() != schema.migrations:
            raise BackupError("The database is being upgraded. Try again when that is done.")
        yield
    finally:
        with suppress(DatabaseError):
            connection.cursor().execute("ROLLBACK")


def _heading(schema: Schema) -> Heading:
    return Heading(
        release=None if schema.pending else __version__,
        made_at=timezone.now(),
        migrations=sorted(schema.migrations),
        keys=Keys(secret=settings.SECRET_KEY, audit=settings.AUDIT_KEY),
    )


def _tables(schema: Schema) -> Generator[tuple[Table, Iterable[Row]], None, None]:
    last_ids = schema.last_ids()
    for name, stored in schema.tables.items():
        table = Table(table=name, columns=list(stored.fields), last_id=last_ids.get(name, 0))
        # Rows left half read would keep the connection busy, and so block the rollback.
        with closing(dialect().rows(stored)) as rows:
            yield table, rows
