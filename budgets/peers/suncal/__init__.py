"""A project file of SUNCAL, Sandia's uncertainty calculator, as a budget."""

from budgets.engine.budget.document import MOST_CORRELATIONS, MOST_PER_INPUT
from budgets.engine.budget.readings import READINGS
from budgets.peers.draft import Draft, at, refusal, text_of_file
from budgets.peers.names import Symbols
from budgets.peers.suncal import readings
from budgets.peers.suncal.entries import CONSTANTS, Entry
from budgets.peers.suncal.functions import Functions
from budgets.peers.suncal.loading import Node, load
from budgets.peers.suncal.sources import Owner, Source
from budgets.peers.suncal.unit_texts import Units
from guardband import limits
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.tables.grid import listed, quoted
from guardband.tables.reading import Reading

WHAT = "a SUNCAL file"
BUDGETS = ("uncertainty", "wizard")
MOST_CALCULATIONS = 200
MOST_SOURCES = 2_000


def read(reading: Reading) -> Json:
    draft = Draft(WHAT, reading.notes)
    entry = _chosen(load(text_of_file(reading, WHAT)), reading)
    known, symbols = Units.defined_by(entry.text("unitdefs"), draft), Symbols()
    inputs: dict[str, str] = {}
    entries = entry.entries("inputs", limits.INPUTS)
    lists = (each.given.get("uncerts") for each in entries)
    if sum(len(it) for it in lists if isinstance(it, list)) > MOST_SOURCES:
        raise refusal(f"This has more sources of uncertainty than the limit of {MOST_SOURCES:,}.")
    for each in entries:
        name = each.text("name")
        with at(f"Input {name[:40]}".strip()):
            inputs[name] = _symbol(name, inputs, symbols, draft)
            draft.inputs.append(_input(each, inputs[name], known, draft))
    functions = entry.entries("functions", limits.EQUATIONS)
    if not functions:
        raise refusal("The calculation has no function.")
    Functions(inputs, symbols, known, draft).take(functions)
    with at("Correlations"):
        _correlations(entry, inputs, draft)
    draft.title = "" if entry.text("name") in BUDGETS else entry.text("name")
    draft.description = "\n".join(filter(None, map(entry.text, ("description", "desc"))))
    draft.trials, draft.seed = entry.number("samples") or draft.trials, entry.number("seed")
    entry.note_rest(draft, "The calculation")
    return draft.fields()


def _chosen(project: Node, reading: Reading) -> Entry:
    """The budget that the option `sheet` names, or else the first."""
    nodes = project if isinstance(project, list) else [project]
    if not nodes or not all(
        isinstance(it, dict) and it.keys() & {"mode", "functions"} for it in nodes
    ):
        raise refusal(f"This is not {WHAT}: it has no list of calculations.")
    if len(nodes) > MOST_CALCULATIONS:
        raise refusal(f"This has more calculations than the limit of {MOST_CALCULATIONS}.")
    budgets, others = dict[str, Entry](), []
    for number, entry in enumerate(map(Entry.of, nodes), 1):
        mode = entry.text("mode") or BUDGETS[0]
        name = entry.text("name")[:200] or mode
        if mode in BUDGETS:
            budgets[f"{name} ({number})" if name in budgets else name] = entry
        else:
            others.append(f"{quoted(name)} ({mode[:40]})")
    if not budgets:
        raise refusal(f"The file has no uncertainty budget, only: {listed(others)}.")
    reading.notes += [f"The calculation {it} is skipped: it is not a budget." for it in others]
    reading.sheets = list(budgets) if len(budgets) > 1 else []
    reading.sheet = reading.options.sheet or next(iter(budgets))
    if reading.sheet not in budgets:
        message = f"No budget has that name. The file has: {listed([*map(quoted, budgets)])}."
        raise DocumentError.at("sheet", message=message)
    if rest := [quoted(name) for name in budgets if name != reading.sheet]:
        reading.notes.append(
            f"The budget {quoted(reading.sheet)} was read. Import each of the others by itself, "
            f"choosing it as the sheet: {listed(rest)}."
        )
    return budgets[reading.sheet]


def _symbol(name: str, inputs: dict[str, str], symbols: Symbols, draft: Draft) -> str:
    if not name or name in inputs:
        raise refusal("Each input needs a name of its own.")
    if name in CONSTANTS:
        raise refusal("SUNCAL reads this name as a constant, and not as the input. Rename it.")
    symbol = symbols.new(name)
    if symbol != name:
        draft.note(f"The input {name[:100]} is named {symbol} here.")
    return symbol


def _input(entry: Entry, symbol: str, known: Units, draft: Draft) -> Json:
    unit = known.of(entry.text("units"))
    mean, estimate = readings.estimate_of(entry, symbol, unit.factor, draft)
    components: list[Json] = estimate.pop("components", [])
    sources = entry.entries("uncerts", MOST_PER_INPUT)
    stated = entry.node("typea_uncert")
    if stated and "value" in estimate and not components:
        sources.insert(0, Entry({"name": readings.NAME, "std": stated}))
    elif stated:
        draft.note(
            f"{symbol}: its stated Type A uncertainty gives way to its readings, as in SUNCAL."
        )
    for source in sources:
        name = _free_name(source.text("name")[:190] or "Type B", components)
        with at(f"source {quoted(name)}"):
            components.append(
                Source(source, name, Owner(symbol, mean, unit), known, draft).component()
            )
    given = {"description": entry.text("desc"), "unit": unit.text, "components": components}
    entry.note_rest(draft, symbol)
    return {"symbol": symbol, **estimate} | {key: it for key, it in given.items() if it}


def _free_name(name: str, components: list[Json]) -> str:
    taken = {READINGS, *(it["name"] for it in components)}
    numbered = (f"{name} {number}" for number in range(2, len(taken) + 2))
    return next(it for it in (name, *numbered) if it not in taken)


def _correlations(entry: Entry, inputs: dict[str, str], draft: Draft) -> None:
    for each in entry.entries("correlations", MOST_CORRELATIONS):
        names, coefficient = [each.text("var1"), each.text("var2")], each.number("cor")
        for name in (it for it in names if it not in inputs):
            raise refusal(f"{quoted(name)} is not an input.")
        if coefficient is None or abs(coefficient) > 1:
            raise refusal(f"{' and '.join(names)} need a coefficient from −1 to 1.")
        if coefficient:
            between = [inputs[name] for name in names]
            draft.correlations.append({"between": between, "coefficient": coefficient})
