"""The components, drawn as one short table for each part of their set-up."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext
from django.utils.translation import gettext_noop as _

from gas.editor import links, nodes, substances
from gas.editor.nodes import CALIBRATION, ROUTE, ROUTES, STANDARD
from guardband.documents import Json
from lab import sheets
from lab.model_editor import page
from lab.model_editor.grids import Grid
from lab.model_editor.nodes import NAME, Choice, Flag, Node, Series, Text

Options = list[tuple[str, str]]

MOST_NAMED = 3


@dataclass(frozen=True)
class Table:
    """`paths` name its columns' fields in a component's row. It lists those on its `routes`."""

    key: str
    title: str
    routes: tuple[str, ...]
    paths: tuple[str, ...]
    help: str = ""

    @property
    def columns(self) -> list[Node]:
        return [nodes.components().node_at(path) for path in self.paths]


def _within(group: str, *keys: str) -> tuple[str, ...]:
    return tuple(f"{group}.{key}" for key in keys)


RUNS = Table(
    "runs",
    _("Components and the sample's runs"),
    tuple(ROUTES),
    (NAME, ROUTE, "responses"),
    _("One peak area for each run, with semicolons between, in the same order in every row."),
)
STANDARDS = Table(
    "standard",
    _("Working standard"),
    nodes.WITH_STANDARD,
    _within(STANDARD, "mole_fraction", "standard_uncertainty", "responses"),
    _("The standard uncertainty is the certificate's U divided by its k. Give at least 2 runs."),
)
FACTORS = Table(
    "factors",
    _("Response factors"),
    ("indirect",),
    ("reference", "response_factor", "detector", "response_factor_relative_uncertainty"),
    _(
        "The fraction is the reference's, times the ratio of the peak areas, times the factor. "
        "Give the factor's uncertainty, or choose the detector to take that of ISO 6974-2, annex B."
    ),
)
SUBSTANCES = Table(
    "substances",
    _("Substances for the properties"),
    tuple(ROUTES),
    (substances.KEY,),
    _("Usual names are recognised. Name the substance of ISO 6976 for a group: n-hexane for C6+."),
)
NONLINEARITY = Table(
    "nonlinearity",
    _("Non-linearity"),
    ("type_2",),
    _within(
        "nonlinearity", "mean_correction", "correction_spread", "correction_uncertainty", "apply"
    ),
    _(
        "A correction is true minus measured. Give their mean over the working range, their "
        "standard deviation, and the root mean square of their standard uncertainties. One that "
        "is not applied is added to the uncertainty."
    ),
)
REPEATABILITY = Table(
    "repeatability",
    _("Known repeatability"),
    nodes.MEASURED,
    ("response_standard_deviation",),
    _(
        "The standard deviation of one run's peak area, for every component or for none. It is "
        "used in place of the runs' scatter, and lets a sample have a single run."
    ),
)
BRIDGED = Table("bridged", _("Components on a second channel"), nodes.MEASURED, ("bridge",))
TABLES = (RUNS, STANDARDS, FACTORS, SUBSTANCES, NONLINEARITY, REPEATABILITY, BRIDGED)


@dataclass(frozen=True)
class Cell:
    node: Node
    place: str
    label: str
    hint: str
    options: Options | None
    applies: bool

    @property
    def field(self) -> str:
        return f"{self.place}.{self.node.key}"

    @property
    def style(self) -> str:
        return "runs" if isinstance(self.node, Series) else self.node.form


@dataclass(frozen=True)
class Row:
    place: str
    own: Json
    cells: list[Cell]
    is_filled: bool

    @property
    def name(self) -> str:
        return str(self.own[NAME]).strip()

    @property
    def certificate(self) -> str:
        offer = links.standard_of(self.own)
        return offer.label if offer else ""

    @property
    def fields(self) -> list[str]:
        """Those whose errors stand under it: its cells, and the row or part that they make up."""
        first = self.cells[0]
        is_whole = first.node.key == NAME or first.place != self.place
        return [cell.field for cell in self.cells] + [first.place] * is_whole


@dataclass(frozen=True)
class Drawn:
    table: Table
    rows: list[Row]

    @property
    def headings(self) -> list[tuple[Node, str]]:
        return [(node, node.unit({})) for node in self.table.columns]

    @property
    def is_used(self) -> bool:
        return any(
            not cell.node.is_blank(sheets.find(row.own, path.rpartition(".")[0]))
            for row in self.rows
            for cell, path in zip(row.cells, self.table.paths, strict=True)
        )


def drawn(sheet: Json) -> dict[str, Drawn]:
    filled = nodes.components().filled(sheet)
    keys, options = {row["key"] for row in filled}, _options(sheet, filled)
    return {
        table.key: Drawn(
            table,
            [
                _row(table, row, options, row["key"] in keys)
                for row in (sheet["components"] if table is RUNS else filled)
                if table is RUNS or row[ROUTE] in table.routes
            ],
        )
        for table in TABLES
    }


def _options(sheet: Json, filled: list[Json]) -> dict[str, Options]:
    calibrated = [row for row in filled if row[ROUTE] not in ("indirect", "balance")]
    return {
        key: [("", "—"), *((name, name) for row in rows if (name := row[NAME].strip()))]
        for key, rows in (("reference", calibrated), ("bridge", sheet["bridges"]))
    }


def _row(table: Table, own: Json, options: dict[str, Options], is_filled: bool) -> Row:
    place, name = f"components.{own['key']}", own[NAME].strip()
    hints = {NAME: gettext("Add one"), substances.KEY: substances.tabulated(name)}
    cells = [
        Cell(
            node,
            f"{place}.{path}".rpartition(".")[0],
            f"{node.label}, {name or gettext('new row')}",
            hints.get(path, node.hint if isinstance(node, Text) else ""),
            node.options if isinstance(node, Choice) else options.get(path),
            not node.shown.when or own[ROUTE] in node.shown.when[1],
        )
        for path, node in zip(table.paths, table.columns, strict=True)
    ]
    return Row(place, own, cells, is_filled)


def gather_to_dos(tables: dict[str, Drawn], findings: sheets.Findings) -> None:
    """One to-do for each column, which names the components and leads to the first of them."""
    for each in tables.values():
        for at, node in enumerate(each.table.columns):
            rows = [row for row in each.rows if row.cells[at].field in findings.missing]
            if rows and node.key != NAME:
                for row in rows[1:]:
                    del findings.missing[row.cells[at].field]
                named = _named(rows, each.rows)
                findings.missing[rows[0].cells[at].field] = f"{node.label}: {named}"


def _named(some: list[Row], among: list[Row]) -> str:
    if MOST_NAMED < len(some) == sum(row.is_filled for row in among):
        return gettext("all %d components") % len(some)
    return ", ".join(row.name for row in some)


def printed(document: Json) -> Iterator[Json]:
    """The tables of a document that has its routes, as `model_editor/result.html` prints them."""
    components = document["components"]
    for table in TABLES:
        columns = {
            path: node
            for path, node in zip(table.paths, table.columns, strict=True)
            if path != NAME and any(_value(each, path) is not None for each in components)
        }
        rows = [
            [(each[NAME], False), *(_text(node, each, path) for path, node in columns.items())]
            for each in components
            if any(_value(each, path) is not None for path in columns)
        ]
        if rows:
            headings = [(it, it.unit({})) for it in (RUNS.columns[0], *columns.values())]
            yield {"label": gettext(table.title), "columns": headings, "rows": rows}
    yield from (_curve(each) for each in components if each.get(CALIBRATION))


def _curve(component: Json) -> Json:
    given, parts = component[CALIBRATION], nodes.components()
    grid = parts.node_at(f"{CALIBRATION}.points")
    assert isinstance(grid, Grid)
    choices = (parts.node_at(f"{CALIBRATION}.{key}") for key in ("method", "order"))
    words = [text for node in choices for _label, text in node.words(given.get(node.key), {})]
    label = gettext("Reference gases for %s") % component[NAME]
    return page.table(grid, given["points"], {}) | {"label": label, "note": "; ".join(words)}


def _value(component: Json, path: str) -> object:
    """A flag that is left out has its default, as long as its part is there."""
    group, _dot, key = path.rpartition(".")
    if (part := component.get(group) if group else component) is None:
        return None
    node = nodes.components().node_at(path)
    return part.get(key, node.default if isinstance(node, Flag) else None)


def _text(node: Node, component: Json, path: str) -> tuple[str, bool]:
    if (value := _value(component, path)) is None:
        return "", isinstance(node, Text) and node.is_number
    if isinstance(node, Text) and node.is_number:
        return node.text(value), True
    return next(node.words(value, {}))[1], False
