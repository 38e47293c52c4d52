"""The indexes that find a part of a word among many rows.

Each database has its own kind, and may lack it: PostgreSQL's `pg_trgm`, or the trigrams of SQLite's
FTS5. So no migration makes them. They are made after each run of the migrations, if they are not
there, and a search that goes without finds the same rows more slowly.
"""

import logging
from collections.abc import Iterable, Sequence

from django.db import DatabaseError, connection, transaction

logger = logging.getLogger(__name__)

TRAIL_COLUMNS = ("action", "record_type", "record_name", "reason", "before", "after")
# No word has a space in it, so none is found across two columns.
JOINER = " || ' ' || "
TRAIL_WORDS, TRAIL_FEED = "trail_words", "trail_words_feed"


def _trail_text(row: str = "") -> str:
    return JOINER.join(f'{row}"{column}"' for column in TRAIL_COLUMNS)


def _trigrams(name: str, table: str, text: str) -> list[str]:
    return [
        "CREATE EXTENSION IF NOT EXISTS pg_trgm",
        # The writer who fills the pending list empties it, while all others wait their turn.
        f"CREATE INDEX {name} ON {table} USING gin (UPPER(({text})::text) gin_trgm_ops) "
        "WITH (gin_pending_list_limit = 256)",
        # A larger sample, by which the planner tells a rare word from a common one.
        f"ALTER INDEX {name} ALTER COLUMN 1 SET STATISTICS 1000",
    ]


STATEMENTS = {
    "postgresql": {
        TRAIL_WORDS: _trigrams(TRAIL_WORDS, "lab_auditentry", _trail_text()),
        "report_number_words": _trigrams("report_number_words", "compliance_report", "number"),
        "report_subject_words": _trigrams("report_subject_words", "compliance_report", "subject"),
    },
    "sqlite": {
        # A migration that rebuilds the trail's table takes the trigger with it.
        TRAIL_FEED: [
            f"DROP TABLE IF EXISTS {TRAIL_WORDS}",
            f"CREATE VIRTUAL TABLE {TRAIL_WORDS} "
            "USING fts5(text, content='', columnsize=0, detail=none, tokenize=trigram)",
            f"INSERT INTO {TRAIL_WORDS} (rowid, text) "
            f"SELECT id, {_trail_text()} FROM lab_auditentry ORDER BY id",
            f"CREATE TRIGGER {TRAIL_FEED} AFTER INSERT ON lab_auditentry BEGIN INSERT INTO "
            f"{TRAIL_WORDS} (rowid, text) VALUES (NEW.id, {_trail_text('NEW.')}); END",
        ],
        # Reports are few enough to read through, so long as their sheets are not read with them.
        "report_words": [
            "CREATE INDEX report_words ON compliance_report "
            "(updated_at, id, status, client_id, submission_id, type, number, subject)"
        ],
    },
}
STANDING = {
    "postgresql": "SELECT 1 WHERE to_regclass(%s) IS NOT NULL",
    "sqlite": "SELECT 1 FROM sqlite_master WHERE name = %s",
}


def install(**signal: object) -> None:
    # Migrations may have been stopped short of the tables.
    if "compliance_report" not in connection.introspection.table_names():
        return
    for name, statements in STATEMENTS[connection.vendor].items():
        if not _stands(name):
            try:
                _execute(statements)
            except DatabaseError as error:
                logger.warning("Searches will be slower, without the index %s: %s", name, error)


def remove() -> None:
    """For loading many rows, after which `install` is quicker than keeping up would have been."""
    names = STATEMENTS[connection.vendor]
    _execute(f"DROP {'TRIGGER' if it == TRAIL_FEED else 'INDEX'} IF EXISTS {it}" for it in names)


def trail_needs_asking() -> bool:
    """Whether there is an index that a query does not use by itself, as it does PostgreSQL's."""
    return connection.vendor == "sqlite" and _stands(TRAIL_FEED)


def newest_entries_with(words: Sequence[Sequence[str]], most: int) -> list[int]:
    """The ids of entries that may have each word in one of its spellings, of 3 letters or more."""
    match = " AND ".join(f"({' OR '.join(map(_every_trigram, it))})" for it in words)
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT rowid FROM {TRAIL_WORDS}(%s) ORDER BY rowid DESC LIMIT %s",
            [match, most],
        )
        return [number for (number,) in cursor.fetchall()]


def _every_trigram(word: str) -> str:
    trigrams = {word[at : at + 3].replace('"', '""') for at in range(len(word[:64]) - 2)}
    return "({})".format(" AND ".join(f'"{each}"' for each in sorted(trigrams)))


def _stands(name: str) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(STANDING[connection.vendor], [name])
        return bool(cursor.fetchone())


@transaction.atomic
def _execute(statements: Iterable[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)
