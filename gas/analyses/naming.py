"""From an instrument's names for its peaks to the method's."""

import json
from collections.abc import Mapping, Sequence

from gas.analyses.documents import Responses
from gas.tables.names import same_component
from guardband.errors import DocumentError

Told = Mapping[str, str | None]


def by_method_names(
    sent: Responses, wanted: Sequence[str], ignored: Sequence[str], told: Told
) -> Responses:
    """`told` says what a name stands for, or with None that its peak is to be left out."""
    sources: dict[str, str] = {}
    for text in sent:
        meant = told.get(text, text)
        if meant is None or (name := _name_of(text, meant, [*wanted, *ignored])) in ignored:
            continue
        if name in sources:
            message = f"“{sources[name]}” and “{text}” both stand for {name}. Send one of them."
            raise DocumentError.at(text, message=message)
        sources[name] = text
    return {name: sent[text] for name, text in sources.items()}


def _name_of(text: str, meant: str, names: Sequence[str]) -> str:
    found = [meant] if meant in names else [it for it in names if same_component(meant, it)]
    if len(found) == 1:
        return found[0]
    key = json.dumps(text[:200], ensure_ascii=False)
    message = (
        f"“{meant[:200]}” is not the sure name of one of this method's components: "
        f'{", ".join(names)}. Say which it is, with "components": {{{key}: "the name"}}, '
        f'or leave it out, with "components": {{{key}: null}}.'
    )
    raise DocumentError.at(text[:200], message=message)
