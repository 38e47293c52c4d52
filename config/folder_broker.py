"""A broker in a folder, a file to a message, that several processes can share.

Kombu's own creates a file and then fills it, so that a reader may find it empty. It also takes a
message by copying it to another file system, which two readers may do at once.
"""

import json
import time
import uuid
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import virtual


class Channel(virtual.Channel):
    @property
    def folder(self) -> Path:
        return Path(self.connection.client.transport_options["folder"])

    def _messages(self, queue: str) -> list[Path]:
        return sorted(it for it in self.folder.iterdir() if it.name.endswith(f".{queue}.msg"))

    def _put(self, queue: str, message: object, **options: Any) -> None:
        partial = self.folder / f"{time.time_ns()}_{uuid.uuid4()}.partial"
        partial.write_text(json.dumps(message), encoding="utf-8")
        partial.rename(partial.with_suffix(f".{queue}.msg"))

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        for path in self._messages(queue):
            # Whoever removes a file has its message. A power cut may have left one damaged.
            with suppress(FileNotFoundError, ValueError):
                message = path.read_bytes()
                path.unlink()
                return json.loads(message)
        raise Empty

    def _size(self, queue: str) -> int:
        return len(self._messages(queue))


class Transport(virtual.Transport):
    Channel = Channel
    driver_type = driver_name = "filesystem"
