"""Everything that the budget editor's templates show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _

from budgets.display.budget.view import budget_view
from budgets.editor import catalogue, live, points, reading, statements
from budgets.editor.lines import InputLine
from budgets.editor.sheet import BudgetSheet, PointRow
from budgets.editor.symbols import symbols_of
from budgets.engine.budget.inputs import Quantity
from budgets.engine.budget.result import InputResult
from budgets.engine.budget.symbols import normalised
from guardband.documents import Json

CHOICES: Mapping[str, Sequence[tuple[str, object]]] = {
    "stated_as": [(name, each.label) for name, each in statements.STATEMENTS.items()],
    "distribution": statements.DISTRIBUTIONS,
    "status": [
        ("open", _("Not yet dealt with")),
        ("covered", _("Covered by")),
        ("cancels", _("Cancels")),
        ("negligible", _("Negligible")),
    ],
    "correlation": [("coefficient", _("by a coefficient")), ("readings", _("by paired readings"))],
    "coverage": [("factor", "k ="), ("probability", _("probability"))],
    "coverage_shape": [
        ("", _("Normal, or Student's t")),
        ("rectangular", _("Rectangular")),
        ("trapezoidal", _("Trapezoidal")),
    ],
    "digits": [("2", _("Two significant digits")), ("1", _("One significant digit"))],
    "rounding": [("nearest", _("To the nearest")), ("up", _("Always up"))],
}


@dataclass(frozen=True)
class PointLine:
    row: PointRow
    number: int
    results: list[Json]
    is_shown: bool

    @property
    def extras(self) -> list[str]:
        """In words, what this point has of its own that no column shows."""
        found = []
        for entry in (*self.row.extra.get("inputs", []), *self.row.extra.get("measurands", [])):
            names = [component["name"] for component in entry.get("components", [])]
            names += [_named(key) for key in entry if key not in ("symbol", "components")]
            found.append(f"{entry['symbol']} ({', '.join(names)})")
        return found


def _named(key: str) -> str:
    return "CMC" if key == "cmc" else key.replace("_", " ")


def context(sheet: BudgetSheet, view: Mapping[str, str], full: Json | None) -> Json:
    read = reading.read(sheet)
    now = live.evaluate(sheet, read, view, full)
    keys = [row.key for row in now.evaluated]
    point = keys.index(view["point"]) if view.get("point") in keys else 0
    budget = now.result and budget_view(now.document, now.result, {**view, "point": str(point)})
    figures: Mapping[str, InputResult | Quantity]
    if budget:
        figures = {entry.symbol: entry for entry in budget.measurand.inputs}
    else:
        figures = live.inputs_alone(sheet, read)
    symbols = symbols_of(sheet)
    inputs = [
        InputLine(
            row,
            figures.get(row.symbol),
            is_used=bool(symbols.faults) or normalised(row.symbol) in symbols.used,
            is_in_points=points.gives_value(sheet, row),
        )
        for row in sheet.inputs
    ]
    return {
        "typed": sheet,
        "findings": read.findings,
        "removed": sheet.removed,
        "opened": view.get("open", ""),
        "budget": budget,
        "equations": [it for at, it in enumerate(sheet.equations) if at not in symbols.faults],
        "inputs": inputs,
        "blank_symbols": [it.row.symbol for it in inputs if it.is_used and it.row.is_blank],
        "input_choices": [("", "—"), *((row.symbol, row.symbol) for row in sheet.inputs)],
        "choices": translated_choices(),
        "catalogue": catalogue,
        "dialogs_template": "budgets/editor/dialogs.html",
        **_points(sheet, now, point),
    }


def translated_choices() -> dict[str, list[tuple[str, str]]]:
    """Once for the page, and not again in each row."""
    return {name: [(key, str(label)) for key, label in pairs] for name, pairs in CHOICES.items()}


def _points(sheet: BudgetSheet, now: live.Live, shown: int) -> Json:
    columns = points.columns_of(sheet)
    taken = {column.choice for column in columns}
    offered = [
        (it.choice, str(it)) for it in points.possible_columns(sheet) if it.choice not in taken
    ]
    results = (now.result or {}).get("points") or []
    by_key = {row.key: it["measurands"] for row, it in zip(now.evaluated, results, strict=False)}
    return {
        "columns": columns,
        "column_choices": [("", _("Choose what changes")), *offered],
        "point_page": now.page,
        "point_lines": [
            PointLine(
                row, number, by_key.get(row.key, []), [row] == now.evaluated[shown : shown + 1]
            )
            for number, row in enumerate(now.page, now.page.start_index())
        ],
    }
