import pytest

import guardband
from guardband.errors import DocumentError
from guardband.json_text import content_hash, read_json


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b'{"kind": ', "line 1, column 10"),
        (b'{"a": 1, "a": 2}', "given twice"),
        (b'{"a": "\xff"}', "not UTF-8"),
        (b"[" * 65 + b"]" * 65, "limit of 64"),
        (b"[" * 100_000, "limit of 64"),
        (b"1" * 5000, "too many digits"),
        (b'{"title": "\\u0000"}', "title: This holds a character"),
        (b'{"title": "\\ud800"}', "title: This holds a character"),
        (b" " * 10_000_001, "limit of 10 MB"),
    ],
    ids=range(9),
)
def test_refuses_with_the_cause(data, cause):
    with pytest.raises(DocumentError, match=cause):
        read_json(data)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_reads_the_encodings_that_editors_save(encoding):
    assert read_json('{"unit": "µg"}\r\n'.encode(encoding)) == {"unit": "µg"}


def test_hash_is_that_of_the_sorted_compact_text():
    # printf '{"a":1,"b":2}' | sha256sum
    wanted = "43258cff783fe7036d8a43033f830adfc60ec037382473548ac742b888292777"
    assert content_hash({"b": 2, "a": 1}) == wanted


@pytest.mark.parametrize("version", [2, True, "1"])
def test_an_unknown_format_is_refused(version):
    with pytest.raises(DocumentError, match="format: "):
        guardband.evaluate({"kind": "budget", "format": version})
