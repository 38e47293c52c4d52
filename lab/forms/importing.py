"""What the import dialog posts, and the choices that it is drawn with."""

import hashlib
from dataclasses import dataclass
from typing import Self

from django.core.files.uploadedfile import UploadedFile
from django.http import QueryDict
from django.utils.translation import gettext as _

from guardband.json_text import UNSTORABLE
from guardband.tables import decoding
from guardband.tables.options import HELP, LISTS, MARKS, UNUSED, Options
from guardband.tables.reading import Reading

COLUMN_FIELD = "column-"


@dataclass(frozen=True)
class Select:
    """A choice that stays open, with the empty value, until the user changes what was found."""

    name: str
    label: str
    found: str
    chosen: str
    words: dict[str, str]

    @property
    def options(self) -> list[tuple[str, str, bool]]:
        """Each value, its words, and whether it is selected."""
        current = self.chosen or self.found
        rest = {} if current in self.words else {current: current or "–"}
        return [
            (self.chosen if value == current else value, text, value == current)
            for value, text in (rest | self.words).items()
        ]


@dataclass(frozen=True)
class TableForm:
    data: bytes
    file_name: str
    answers: dict[str, str]

    @classmethod
    def posted(cls, fields: QueryDict, file: "UploadedFile[bytes] | None") -> Self:
        data = file.read() if file else fields.get("text", "").encode(errors="replace")
        form = cls(data, UNSTORABLE.sub("", file.name or "") if file else "", {})
        # What was said of one table must not be applied to the next.
        if fields.get("source") == form.source and "forget" not in fields:
            form.answers.update(_answers(fields))
        # Another sheet or separator gives other rows and columns.
        if fields.get("cut") != form.cut:
            for name in (*LISTS, "first_column"):
                form.answers.pop(name, None)
        return form

    @property
    def source(self) -> str:
        return hashlib.sha256(self.data).hexdigest()

    @property
    def cut(self) -> str:
        return f"{self.answers.get('separator', '')}/{self.answers.get('sheet', '')}"

    @property
    def origin(self) -> str:
        return self.file_name or "pasted cells"

    @property
    def is_blank(self) -> bool:
        return not self.file_name and not self.data.strip()

    def options(self) -> Options:
        return Options.read(self.answers)

    def settings(self, reading: Reading) -> list[Select]:
        found = {
            "sheet": reading.sheet,
            "encoding": reading.encoding,
            "separator": reading.separator,
            "decimal": next((name for name, mark in MARKS.items() if mark == reading.decimal), ""),
        }
        offered = {
            "sheet": (_("Sheet"), {name: name for name in reading.sheets}),
            "encoding": (_("Encoding"), {key: _(name) for key, name in decoding.NAMES.items()}),
            "separator": (_("Between cells"), _separators()),
            "decimal": (_("Decimal mark"), {"point": _("Point (1.5)"), "comma": _("Comma (1,5)")}),
        }
        is_shown = {
            "sheet": reading.sheets,
            "encoding": self.file_name and reading.encoding,
            "separator": reading.encoding,
            "decimal": reading.places,
        }
        return [
            Select(name, label, found[name], self.answers.get(name, ""), words)
            for name, (label, words) in offered.items()
            if is_shown[name]
        ]

    def columns(self, reading: Reading) -> list[Select]:
        """These show what is in force. Only a change is kept, in the answer on columns."""
        words = {UNUSED: _("Not used")} | {it.key.lower(): _(it.label) for it in reading.offered}
        selects = []
        for place in reading.places:
            given = reading.options.columns.get(place.index, UNUSED)
            label = _("Column %s") % place.letter
            selects.append(
                Select(
                    COLUMN_FIELD + place.letter,
                    f"{label}: {place.heading[:40]}" if place.heading else label,
                    place.column.key.lower() if place.column else given,
                    "",
                    words,
                )
            )
        return selects


def _separators() -> dict[str, str]:
    return {
        "tab": _("Tabs"),
        "semicolon": _("Semicolons"),
        "comma": _("Commas"),
        "bar": _("Vertical bars"),
        "space": _("Spaces"),
        "none": _("Nothing: one column"),
    }


def _answers(fields: QueryDict) -> dict[str, str]:
    """The earlier answers, then a changed column, then the answer to the question that was put."""
    given = [(name, fields.get(name, "")) for name in HELP if name != "method"]
    given += [
        ("columns", f"{name.removeprefix(COLUMN_FIELD)}={fields.get(name)}")
        for name in fields
        if name.startswith(COLUMN_FIELD) and fields.get(name)
    ]
    option, _colon, answer = fields.get("answer", "").partition(":")
    answers: dict[str, str] = {}
    for name, value in [*given, (option, answer)]:
        if value:
            is_added = name in LISTS and name in answers
            answers[name] = f"{answers[name]},{value}" if is_added else value
    return answers
