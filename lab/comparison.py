"""What differs between two states of a study."""

from dataclasses import dataclass

from lab.study_kinds import Facts


@dataclass(frozen=True)
class Difference:
    """`before` is None for what was added, `after` for what was removed."""

    section: str
    label: str
    before: str | None
    after: str | None


def differences(before: Facts, after: Facts) -> list[Difference]:
    """In the later state's order, with what was removed at the end of its section."""
    keys = [*after, *(key for key in before if key not in after)]
    order = {section: at for at, section in enumerate(dict.fromkeys(key[0] for key in keys))}
    return [
        Difference(*key, before.get(key), after.get(key))
        for key in sorted(keys, key=lambda key: order[key[0]])
        if before.get(key) != after.get(key)
    ]
