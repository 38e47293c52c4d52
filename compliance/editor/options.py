"""The options of the report editor's lists."""

from django.utils.translation import gettext as _

from guardband.documents import Json

Options = list[tuple[str, str]]


def listed(blank: str, records: Json) -> Options:
    return [("", blank), *((key, str(record)) for key, record in records.items())]


def keeping(options: Options, chosen: str, record: object) -> Options:
    """A choice that is no longer offered stays in view, by its name."""
    if any(key == chosen for key, _words in options):
        return options
    return [*options, (chosen, str(record or _("Removed")))]
