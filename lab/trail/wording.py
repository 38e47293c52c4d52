"""An entry's `before` and `after`, in words."""

from django.utils.translation import gettext as _

from lab.study_kinds import KINDS, Facts


def facts_of(state: dict[str, object]) -> Facts:
    facts: Facts = {}
    for name, value in state.items():
        if name == "document" and isinstance(value, dict):
            facts |= KINDS[value["kind"]].facts(value, None)
        elif text := _words(value):
            facts["", _label(name)] = text
    return facts


def _label(key: str) -> str:
    return key.replace("_", " ").capitalize()


def _words(value: object) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, dict):
        parts = ((_label(key).lower(), _words(item)) for key, item in value.items())
        return ", ".join(f"{label} {words}" for label, words in parts if words)
    if isinstance(value, list):
        return "; ".join(map(_words, value))
    return "" if value is None else str(value)
