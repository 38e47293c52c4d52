from pathlib import Path

import pytest

from guardband.documents import Run
from guardband.errors import DocumentError
from guardband.evaluation import prepare
from guardband.tables.importers import import_document
from guardband.tables.options import Options
from guardband.tables.reading import Reading

FILES = Path(__file__).parent / "files"


class Imported:
    def __init__(self, what, data, **options):
        reading = Reading(data.encode() if isinstance(data, str) else data, Options.read(options))
        self.document = import_document(what, reading)
        self.notes = " ".join(reading.notes)
        self.results = prepare(self.document).result(Run(simulate=False))["measurands"]
        self.result = self.results[0]
        self.value, self.u = self.result["value"], self.result["standard_uncertainty"]


def refusal(what, data, **options):
    with pytest.raises(DocumentError) as caught:
        Imported(what, data, **options)
    return caught.value.problems[0].message
