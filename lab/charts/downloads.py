"""The charts of a page, gathered by the `chart` tag while its template is drawn."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from urllib.parse import urlencode

from lab.charts.standalone import standalone
from lab.exports.files import File, Stems

MEDIA_TYPE = "image/svg+xml"


@dataclass
class Charts:
    """`address` gives a chart as a file, when it is asked with `query` and the chart's `name`."""

    address: str = ""
    query: Mapping[str, str] = field(default_factory=dict)
    _stems: Stems = field(default_factory=lambda: Stems("chart"))
    _drawn: dict[str, tuple[str, str]] = field(default_factory=dict)

    def add(self, title: str, markup: str) -> str:
        """Returns the address of this chart."""
        name = self._stems.next(title)
        self._drawn[name] = title, markup
        return f"{self.address}?{urlencode({**self.query, 'name': name})}"

    def files(self, subtitle: str) -> list[File]:
        return [
            File(f"{name}.svg", MEDIA_TYPE, standalone(title, subtitle, markup))
            for name, (title, markup) in self._drawn.items()
        ]
