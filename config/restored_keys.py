"""Giving an installation the keys that its backup holds."""

import os
import secrets
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from config.invocation import COMMAND
from lab.backup.archive import BackupError, Keys
from lab.backup.placing import placed

DIFFERS = (
    "{variable} is not the key that this backup was made under, and without that one {loss}. "
    "Unset it, and the backup's key is put in the data folder; or set it to the backup's key, "
    f"which `{COMMAND} restore --show-keys FILE` prints."
)
NOT_FOR_A_FILE = (
    "This backup's {variable} starts or ends with white space, which a key's file cannot keep. "
    f"Set the variable to what `{COMMAND} restore --show-keys FILE` prints."
)


@dataclass(frozen=True)
class Key:
    variable: str
    file: str
    value: str
    loss: str


def listed(keys: Keys) -> list[Key]:
    return [
        Key("GUARDBAND_SECRET_KEY", "secret-key", keys.secret, "the seal cannot be unlocked"),
        Key("GUARDBAND_AUDIT_KEY", "audit-key", keys.audit, "the audit trail cannot be checked"),
    ]


def adopt(keys: Keys) -> list[Key]:
    """Makes them this process's keys, and gives those that the environment does not supply.

    Migrations may need them, and the settings then generate no others.
    """
    for_files = []
    for key in listed(keys):
        given = os.environ.get(key.variable, "")
        if not given.strip():
            if key.value != key.value.strip():
                raise BackupError(NOT_FOR_A_FILE.format(variable=key.variable))
            for_files.append(key)
        elif key.value != (given.strip() if key.file == "audit-key" else given):
            raise BackupError(DIFFERS.format(variable=key.variable, loss=key.loss))
        os.environ[key.variable] = key.value
    return for_files


@contextmanager
def written(keys: list[Key], folder: Path) -> Iterator[list[Path]]:
    """Undone if the block fails. Gives the new names of the other keys that were in the way.

    Those are kept, since the folder may also have served another database.
    """
    set_aside = []
    with ExitStack() as undo:
        for key in keys:
            path = folder / key.file
            if path.exists():
                if path.read_bytes().strip() == key.value.encode():
                    continue
                aside = path.rename(folder / f"{key.file}.replaced-{secrets.token_hex(4)}")
                undo.callback(aside.replace, path)
                set_aside.append(aside)
            with placed(path) as file:
                file.write(key.value.encode())
            undo.callback(path.unlink)
        yield set_aside
        undo.pop_all()
