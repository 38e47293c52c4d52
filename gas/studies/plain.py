"""The calibration and the properties, whose editors follow from their documents."""

from django.utils.translation import gettext as _

from gas.editor.substances import recognising
from guardband.documents import Json
from guardband.tables.reading import Reading
from lab.model_editor.nodes import Node
from lab.model_kind import ModelKind


class CalibrationKind(ModelKind):
    def read_table(self, sheet: Json, reading: Reading, into: str) -> Json:
        reading.into = self.read(sheet)[0]
        return super().read_table(sheet, reading, into)

    def table_effects(self, sheet: Json, fields: Json) -> list[str]:
        """A table may hold the reference gases, the samples or both."""
        words = {
            "points": _("It replaces the reference gases."),
            "samples": _("It replaces the samples."),
        }
        return [text for key, text in words.items() if key in fields]


class PropertiesKind(ModelKind):
    def nodes(self, values: Json) -> tuple[Node, ...]:
        return tuple(map(recognising, super().nodes(values)))

    def table_effects(self, sheet: Json, fields: Json) -> list[str]:
        return [_("It replaces the composition, and any correlations.")]
