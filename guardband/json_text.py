"""Reading JSON from outside, and hashing it."""

import hashlib
import json
import re
from collections import Counter
from typing import Any

from guardband import limits
from guardband.errors import DocumentError, Step

TOO_DEEP = f"This is nested deeper than the limit of {limits.JSON_DEPTH} levels."
TOO_LARGE = f"This is larger than the limit of {limits.REQUEST_BYTES // 1_000_000} MB."
# Neither can be stored by PostgreSQL, and a lone surrogate cannot even be written as UTF-8.
UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
# Made once, since `check_plain` may meet millions of values.
CONTAINERS, NUMBERS = (dict, list), (float, int)


def read_json(data: bytes) -> Any:
    if len(data) > limits.REQUEST_BYTES:
        raise DocumentError.at(message=TOO_LARGE)
    try:
        value = json.loads(data, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise DocumentError.at(message=f"This is not JSON: {error.msg} ({place}).") from None
    except UnicodeDecodeError as error:
        raise DocumentError.at(message=f"Byte {error.start + 1} is not UTF-8 text.") from None
    except RecursionError:
        raise DocumentError.at(message=TOO_DEEP) from None
    except DocumentError:
        raise
    except ValueError:
        raise DocumentError.at(message="A number in this has too many digits.") from None
    check_plain(value)
    return value


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    merged = dict(pairs)
    if len(merged) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise DocumentError.at(message=f"The key {key[:60]!r} is given twice in one object.")
    return merged


def check_plain(value: object, *path: Step) -> None:
    """Refuses what is nested too deeply, and text that cannot be stored."""
    if isinstance(value, str):
        if UNSTORABLE.search(value):
            raise DocumentError.at(*path, message="This holds a character that is not text.")
    elif isinstance(value, CONTAINERS):
        if len(path) >= limits.JSON_DEPTH:
            raise DocumentError.at(*path[:3], message=TOO_DEEP)
        for step, item in value.items() if isinstance(value, dict) else enumerate(value):
            if isinstance(step, str):
                check_plain(step, *path)
            if not isinstance(item, NUMBERS):
                check_plain(item, *path, step)


def content_hash(value: object) -> str:
    """SHA-256 of the JSON text with sorted keys and no spaces."""
    text = json.dumps(value, sort_keys=True, separators=(",", ":"), ensure_ascii=False)
    return hashlib.sha256(text.encode()).hexdigest()
