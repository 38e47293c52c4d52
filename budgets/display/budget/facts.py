"""A budget as a list of statements, so that two revisions can be compared row by row."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from budgets.classic.table import Table, table_in
from budgets.display.budget import classic, wording
from budgets.display.budget.wording import given, typed, with_unit
from budgets.engine.budget.document import DEFAULT_TRIALS, Measurand
from guardband import limits
from guardband.documents import Json, parse
from lab.study_kinds import Facts

Rows = Iterator[tuple[str, str]]
Sections = Iterator[tuple[str, Rows]]

READINGS_PER_ROW = 25
MOST_IN_SUMMARY = 3


def summary(result: Json) -> str:
    points = result.get("points")
    if points:
        return ngettext("%d point", "%d points", len(points)) % len(points)
    statements = [measurand["statement"] for measurand in result["measurands"]]
    return "; ".join(statements[:MOST_IN_SUMMARY] + ["…"] * (len(statements) > MOST_IN_SUMMARY))


def facts(document: Json, result: Json | None) -> Facts:
    table, stated = table_in(document), given(document)
    own = _classic_sections(stated, table) if table else _sections(stated)
    sections = [(_("Result"), _result(result or {})), *own]
    return {
        (section, label): text
        for section, (_heading, rows) in zip(_apart(s for s, _r in sections), sections, strict=True)
        for label, text in _labelled_apart(list(rows))
    }


def _apart(names: Iterable[str]) -> Iterator[str]:
    """Numbers the repeats, so that no row hides another."""
    taken: set[str] = set()
    repeats: Counter[str] = Counter()
    for name in names:
        free = name
        while free in taken:
            repeats[name] += 1
            free = f"{name} ({repeats[name] + 1})"
        taken.add(free)
        yield free


def _labelled_apart(rows: list[tuple[str, str]]) -> Rows:
    return zip(_apart(row[0] for row in rows), (row[1] for row in rows), strict=True)


def _listed(node: Json, key: str) -> list[Json]:
    return [entry for entry in node.get(key) or () if isinstance(entry, dict)]


def _name(entry: Json, key: str) -> str:
    return str(entry.get(key) or _("(no name)"))


def _noted(text: str, note: object) -> str:
    return f"{text}\n{note}" if note else text


def _result(result: Json) -> Rows:
    for point in result.get("points") or [result]:
        for measurand in point.get("measurands", ()):
            label = ", ".join(filter(None, [point.get("name"), measurand["symbol"]]))
            yield label, measurand["statement"]


def _sections(document: Json) -> Sections:
    yield _("Budget"), _general(document)
    yield _("Model"), _model(document)
    for entry in _listed(document, "measurands"):
        yield _("Measurand %s") % _name(entry, "symbol"), _measurand(given(entry), None)
    for entry in _listed(document, "inputs"):
        yield _("Input %s") % _name(entry, "symbol"), _input(given(entry), None)
    yield _("Correlations"), _correlations(document)
    yield _("Atomic weights"), _atomic_weights(document)
    yield _("Coverage and rounding"), _reporting(document)
    yield _("Monte Carlo"), _monte_carlo(document)
    for point in _listed(document, "points"):
        yield _("Point %s") % _name(point, "name"), _point(point, document)


def _classic_sections(document: Json, table: Table) -> Sections:
    yield _("Budget"), chain(_words(document), classic.reading_facts(table))
    measurand = table.as_stated(parse(Measurand, document["measurands"][0]))
    yield (
        _("Measurand %s") % table.symbol,
        _measurand(measurand.model_dump(exclude_defaults=True), None),
    )
    yield _("Sources"), classic.source_facts(table)
    yield _("Coverage and rounding"), _reporting(document)
    yield _("Monte Carlo"), _monte_carlo(document)


def _words(document: Json) -> Rows:
    if "title" in document:
        yield _("Title"), str(document["title"])
    yield from _description(document)


def _general(document: Json) -> Rows:
    yield from _words(document)
    yield (
        _("Units"),
        _("Checked and converted")
        if document.get("check_units", True)
        else _("Labels only, not converted"),
    )
    lists = [
        (_("Measurands"), "measurands", "symbol"),
        (_("Inputs"), "inputs", "symbol"),
        (_("Points"), "points", "name"),
    ]
    for label, key, name in lists:
        if entries := _listed(document, key):
            yield label, ", ".join(_name(entry, name) for entry in entries)


def _description(entry: Json) -> Rows:
    if "description" in entry:
        yield _("Description"), str(entry["description"])


def _model(document: Json) -> Rows:
    for text in map(str, document.get("model", ())):
        name, equals, _expression = text.partition("=")
        yield _("Equation for %s") % name.strip() if equals else _("Equation"), text


def _measurand(entry: Json, inherited_unit: str | None) -> Rows:
    yield from _description(entry)
    if "unit" in entry:
        yield _("Unit"), str(entry["unit"])
    if "cmc" in entry:
        unit = entry.get("unit", inherited_unit)
        yield _("Accredited capability (CMC)"), wording.cmc_text(entry["cmc"], unit)


def _input(entry: Json, inherited_unit: str | None) -> Rows:
    unit = entry.get("unit", inherited_unit)
    yield from _description(entry)
    if "value" in entry:
        yield _("Value"), with_unit(typed(entry["value"]), unit)
    if "unit" in entry:
        yield _("Unit"), str(unit)
    if "formula" in entry:
        yield _("Chemical formula"), str(entry["formula"])
    yield from _readings(entry, unit)
    for component in _listed(entry, "components"):
        text = wording.component_text(component, unit)
        yield _name(component, "name"), _noted(text, component.get("description"))
    for source in map(given, _listed(entry, "sources")):
        status, cover = source.get("status", "open"), source.get("covered_by")
        text = _("Considered: %s") % wording.status_text(status, cover)
        text += f" ({cover})" if cover and status != "covered" else ""
        yield _name(source, "name"), _noted(text, source.get("reason"))


def _readings(entry: Json, unit: str | None) -> Rows:
    readings = entry.get("readings", ())
    for start in range(0, len(readings), READINGS_PER_ROW):
        label = _("Readings from number %d") % (start + 1) if start else _("Readings")
        texts = map(typed, readings[start : start + READINGS_PER_ROW])
        yield label, with_unit(", ".join(texts), unit)
    if "mean_of" in entry:
        yield _("Readings averaged for a result"), typed(entry["mean_of"])
    if "pooled" in entry:
        yield _("Pooled standard deviation"), wording.pooled_text(entry["pooled"], unit)


def _correlations(document: Json) -> Rows:
    for entry in map(given, _listed(document, "correlations")):
        ways = [_("coefficient %s") % typed(entry["coefficient"])] if "coefficient" in entry else []
        ways += [_("from paired readings")] if entry.get("from_readings") else []
        text = _noted(", ".join(ways) or _("no coefficient yet"), entry.get("description"))
        yield ", ".join(map(str, entry.get("between", ()))) or _("(no inputs)"), text


def _atomic_weights(document: Json) -> Rows:
    for entry in _listed(document, "atomic_weights"):
        text = f"{typed(entry.get('value'))} ± {typed(entry.get('half_width'))}"
        yield _name(entry, "symbol"), text


def _reporting(document: Json) -> Rows:
    coverage = given(document.get("coverage", {"factor": 2}))
    words = [f"k = {typed(coverage['factor'])}"] if "factor" in coverage else []
    if "probability" in coverage:
        words.append(_("probability %s") % wording.typed_percent(coverage["probability"]))
    if shape := coverage.get("distribution"):
        words.append(_("%s distribution") % wording.DISTRIBUTIONS.get(shape, shape))
    yield _("Coverage"), ", ".join(words) or "?"
    yield _("Rounding"), wording.rounding_text(given(document.get("rounding")))


def _monte_carlo(document: Json) -> Rows:
    if "monte_carlo" not in document:
        yield _("Trials"), _("Not asked for")
        return
    options = given(document["monte_carlo"])
    adaptive = options.get("adaptive")
    trials = typed(options.get("trials", limits.TRIALS if adaptive else DEFAULT_TRIALS))
    yield _("Trials"), _("Until settled, at most %s") % trials if adaptive else trials
    yield _("Seed"), typed(options.get("seed", 1))
    yield _("Significant digits checked"), typed(options.get("digits", 2))


def _point(point: Json, document: Json) -> Rows:
    yield from _description(given(point))
    for key, rows_of in (("inputs", _input), ("measurands", _measurand)):
        units = {_name(entry, "symbol"): entry.get("unit") for entry in _listed(document, key)}
        for entry in _listed(point, key):
            symbol = _name(entry, "symbol")
            for label, text in (*rows_of(given(entry), units.get(symbol)), *_cleared(entry)):
                yield f"{symbol}: {label}", text


def _cleared(entry: Json) -> Rows:
    """What a point takes away from the document's entry by stating it as empty."""
    labels = {
        "description": _("Description"),
        "unit": _("Unit"),
        "value": _("Value"),
        "readings": _("Readings"),
        "formula": _("Chemical formula"),
        "mean_of": _("Readings averaged for a result"),
        "pooled": _("Pooled standard deviation"),
        "sources": _("Sources considered"),
        "cmc": _("Accredited capability (CMC)"),
    }
    for key, label in labels.items():
        if key in entry and entry[key] in (None, "", []):
            yield label, _("None at this point")
