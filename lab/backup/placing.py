"""Files that only their owner can read, and that get their name only once they are whole."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO


@contextmanager
def placed(path: Path, *, overwrite: bool = False) -> Iterator[IO[bytes]]:
    """Raises FileExistsError if the name is taken by then."""
    handle, name = tempfile.mkstemp(".partial", "guardband-", path.parent)
    draft = Path(name)
    try:
        with os.fdopen(handle, "wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if overwrite:
            draft.replace(path)
        else:
            _claim(draft, path)
    finally:
        draft.unlink(missing_ok=True)
    _sync(path.parent)


def _claim(draft: Path, path: Path) -> None:
    try:
        os.link(draft, path)
    except OSError:
        # Memory sticks and some network shares have no hard links.
        if os.path.lexists(path):
            raise FileExistsError(path) from None
        draft.rename(path)


def _sync(folder: Path) -> None:
    # Not every file system can, and a drop folder may not be opened.
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
