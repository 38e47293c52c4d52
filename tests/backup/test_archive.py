import gzip
import io
import random
from datetime import UTC, datetime

import pytest

from lab.backup import archive
from lab.backup.archive import BackupError, Heading, Keys, Table

HEADING = Heading(
    release="0.1.0",
    made_at=datetime(2026, 3, 4, 5, 6, 7, tzinfo=UTC),
    migrations=[("lab", "0001_initial")],
    keys=Keys(secret="a secret", audit="an 'audit' key"),
)
TABLE = Table(table="things", columns=["id", "text", "content"], last_id=9)
ROWS = [[1, 'µ\n{"sha256":', b"\0\xff"], [2, None, b""]]


def packed(rows=ROWS, **changes):
    file = io.BytesIO()
    archive.write(file, HEADING.model_copy(update=changes), [(TABLE, rows)])
    return file.getvalue()


def repacked(change):
    return gzip.compress(b"".join(change(gzip.decompress(packed()).splitlines(keepends=True))))


@pytest.fixture
def opened(tmp_path):
    def read(data):
        path = tmp_path / "file"
        path.write_bytes(data)
        return list(archive.read(path, archive.check(path)))

    return read


def test_a_backup_is_read_packed_or_unpacked(opened):
    assert opened(packed()) == opened(gzip.decompress(packed())) == [(TABLE, ROWS)]


def test_large_rows_are_read_a_few_at_a_time(opened):
    rows = [[n, "x" * (archive.BATCH_BYTES // 2), None] for n in range(7)]
    batches = [batch for _, batch in opened(packed(rows))]
    assert ([row for batch in batches for row in batch], max(map(len, batches))) == (rows, 2)


def test_a_file_cut_anywhere_is_refused(opened):
    whole = packed()
    for length in range(2, len(whole)):
        with pytest.raises(BackupError, match="cut short"):
            opened(whole[:length])


def test_no_changed_byte_changes_what_is_read(opened):
    whole, chance, harmless = packed(), random.Random(7), 0
    for place in range(len(whole)):
        data = bytearray(whole)
        data[place] ^= 1 << chance.randrange(8)
        try:
            assert opened(data) == [(TABLE, ROWS)]
            harmless += 1
        except BackupError:
            pass
    # gzip's ten bytes of header include a time and a system, which mean nothing.
    assert harmless < 10


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "not a Guardband backup"),
        (b"SQLite format 3\0", "not a Guardband backup"),
        (gzip.compress(b'{"kind": "budget"}'), "not a Guardband backup"),
        (packed() + b"more", "damaged"),
        (packed() + packed(), "damaged"),
        (repacked(lambda lines: lines[:2] + lines[3:]), "damaged"),
        (repacked(lambda lines: [it.replace(b"[2,", b"[3,") for it in lines]), "damaged"),
        (repacked(lambda lines: lines[:-1]), "cut short"),
        (packed(guardband_backup=2), "later release"),
        (packed(release="1000.0"), "later release"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_files_are_refused_with_the_cause(opened, data, words):
    with pytest.raises(BackupError, match=words):
        opened(data)


def test_a_file_can_be_checked_and_asked_for_its_keys_without_an_installation(command, tmp_path):
    path = tmp_path / "file"
    path.write_bytes(packed())
    whole = f"{path} is whole. It was made on 2026-03-04 at 05:06:07 UTC.\n"
    assert command("restore", "--check", path) == (0, whole)
    assert command("restore", "--show-keys", path)[1].splitlines() == [
        "GUARDBAND_SECRET_KEY='a secret'",
        """GUARDBAND_AUDIT_KEY='an '"'"'audit'"'"' key'""",
    ]
    for other, words in [(tmp_path, "not a file"), (tmp_path / "none", "No such file")]:
        status, said = command("restore", other)
        assert (status, words in said, "Nothing was changed" in said) == (2, True, True)
