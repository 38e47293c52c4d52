"""A row's documents as a client may have them: the same figures, and none of the studies' data.

A budget is the method's own study, whose words and readings may be about another client. Keys are
kept by list, so that one which is added later stays behind until someone has thought about it.
"""

import math
from collections.abc import Collection, Iterable

import numpy as np

from budgets.engine.budget.document import Input
from budgets.engine.budget.readings import READINGS, evaluate_readings
from budgets.engine.budget.symbols import normalised
from guardband.documents import Json, parse

BUDGET = ("kind", "format", "model", "coverage", "rounding", "monte_carlo", "check_units")
MEASURAND = ("symbol", "unit", "cmc")
INPUT = ("symbol", "unit", "value", "formula")
OF_READINGS = ("readings", "mean_of", "pooled")
COMPONENT = (
    *("unit", "distribution", "standard_uncertainty", "expanded_uncertainty", "half_width"),
    *("relative_standard_uncertainty", "relative_expanded_uncertainty", "relative_half_width"),
    *("resolution", "hysteresis", "specification", "standard_deviation", "count", "dof"),
    *("coverage_factor", "coverage_probability", "beta", "limit_half_width", "reliability"),
)
CORRELATION = ("between", "coefficient", "from_readings")
# The rest of a conformity or near-zero document is the sample's, or is printed.
WORDS = ("title", "description", "name", "reference", "notes")
# The components of the budgets that the product writes itself.
OWN_NAMES = ("analysis", "sampling", "sampling and analysis", "analysis and sampling")
STAND_INS = "Stand-ins, with the mean, scatter and correlations of the real readings."


def scrub_budget(document: Json, typed: Collection[str]) -> Json:
    """`typed` has the symbols of the inputs that were typed for this sample."""
    correlations = document.get("correlations", [])
    entries = {normalised(each["symbol"]): each for each in document.get("inputs", [])}
    stand_ins: dict[str, list[float]] = {}
    paired = set()
    for group in (each["between"] for each in correlations if each.get("from_readings")):
        members = [entries[normalised(symbol)] for symbol in group]
        symbols = [each["symbol"] for each in members]
        paired.update(symbols)
        if not set(symbols) <= set(typed):
            stand_ins.update(zip(symbols, _stand_ins(members), strict=True))
    inputs = [
        _input(each, each["symbol"] in typed or each["symbol"] in paired)
        | _standing_in(stand_ins.get(each["symbol"]))
        for each in entries.values()
    ]
    lists = {
        "measurands": [_only(each, MEASURAND) for each in document["measurands"]],
        "inputs": inputs,
        "correlations": [_only(each, CORRELATION) for each in correlations],
        "atomic_weights": document.get("atomic_weights"),
    }
    return _only(document, BUDGET) | {key: given for key, given in lists.items() if given}


def scrub_stages(document: Json, typed: Collection[str], typed_second: Collection[str]) -> Json:
    """Any other document. It may hold a budget, and so may its second stage."""
    kept = _without_words(document)
    if budget := document.get("budget"):
        kept["budget"] = scrub_budget(budget, typed)
    if second := document.get("second_stage"):
        kept["second_stage"] = scrub_stages(second, typed_second, ())
    return kept


def _without_words(part: Json) -> Json:
    return {
        key: _without_words(given) if isinstance(given, dict) else given
        for key, given in part.items()
        if key not in WORDS
    }


def _only(part: Json, keys: Iterable[str]) -> Json:
    return {key: part[key] for key in keys if part.get(key) is not None}


def _input(entry: Json, keeps_readings: bool) -> Json:
    kept, components = _only(entry, INPUT), _components(entry.get("components", []))
    if keeps_readings:
        kept |= _only(entry, OF_READINGS)
    elif entry.get("readings") is not None:
        summary, effect = evaluate_readings(parse(Input, entry))
        scatter: Json = {"name": READINGS, "standard_uncertainty": effect.standard_uncertainty}
        kept["value"] = summary.mean
        components.insert(0, scatter | ({"dof": effect.dof} if math.isfinite(effect.dof) else {}))
    return kept | ({"components": components} if components else {})


def _components(components: list[Json]) -> list[Json]:
    """Numbered, since a name may quote another study."""
    names = {
        each["name"]: each["name"] if each["name"] in OWN_NAMES else f"component {number}"
        for number, each in enumerate(components, 1)
    }
    return [
        {"name": names[each["name"]], **_only(each, COMPONENT)}
        | ({"overlaps": names.get(other, other)} if (other := each.get("overlaps")) else {})
        for each in components
    ]


def _standing_in(readings: list[float] | None) -> Json:
    return {"readings": readings, "description": STAND_INS} if readings else {}


def _stand_ins(members: list[Json]) -> list[list[float]]:
    """Readings made from nothing but the real ones' number, means and covariances.

    A stated correlation would not do: it gives other degrees of freedom and other draws.
    """
    readings = np.array([each["readings"] for each in members], dtype=float)
    means = np.array([[evaluate_readings(parse(Input, each))[0].mean] for each in members])
    sizes = np.array([[math.hypot(*row)] for row in readings - means])
    directions = (readings - means) / np.where(sizes, sizes, 1)
    count = readings.shape[1]
    rank = min(len(members), count - 1)
    variances, axes = np.linalg.eigh(directions @ directions.T)
    loadings = axes[:, -rank:] * np.sqrt(np.maximum(variances[-rank:], 0))
    # These cosines are orthonormal, and each sums to zero.
    angles = np.outer(np.arange(1, rank + 1), np.arange(count) + 0.5) * np.pi / count
    made: list[list[float]] = (
        means + sizes * (loadings @ np.cos(angles)) * math.sqrt(2 / count)
    ).tolist()
    return made
