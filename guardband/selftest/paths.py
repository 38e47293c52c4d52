"""A path into a result, such as `measurands.c.value`: what stands there, and its name in words."""

from collections.abc import Iterator
from typing import Any

from guardband.documents import Json

# A key that is not here reads well enough with spaces for its underscores.
WORDS = {
    "anova": "ANOVA",
    "between_sd": "between-run standard deviation",
    "between_target": "between targets",
    "cmc": "CMC",
    "consumer_risk": "consumer's risk",
    "dof": "degrees of freedom",
    "effective_dof": "effective degrees of freedom",
    "f": "F ratio",
    "iso_standard_uncertainty": "standard uncertainty by the standard's equations",
    "kragten": "Kragten table",
    "monte_carlo": "Monte Carlo",
    "monte_carlo_correlation": "Monte Carlo correlation",
    "observed_sd": "observed standard deviation",
    "pooled_sd": "pooled standard deviation",
    "producer_risk": "producer's risk",
    "repeatability_sd": "repeatability standard deviation",
    "residual_sd": "residual standard deviation",
    "residual_sum": "residual sum of squares",
    "rms": "root mean square",
    "t": "t statistic",
    "t_critical": "critical t",
    "variance_share": "share of the variance",
    "acceptance_limits": "acceptance limit",
    "rejection_limits": "rejection limit",
    "guard_bands": "guard band",
    "guard_multiple": "guard band in standard uncertainties",
    "gross_calorific_value_molar": "gross calorific value, molar",
    "gross_calorific_value_mass": "gross calorific value, by mass",
    "gross_calorific_value_volume": "gross calorific value, by volume",
    "net_calorific_value_molar": "net calorific value, molar",
    "net_calorific_value_mass": "net calorific value, by mass",
    "net_calorific_value_volume": "net calorific value, by volume",
    "gross_wobbe_index": "gross Wobbe index",
    "net_wobbe_index": "net Wobbe index",
}
# What one item of a list is called, in front of its name or number.
ITEMS = {
    "coefficients": "coefficient {}",
    "estimates": "{} estimate",
    "inputs": "input {}",
    "pairs": "pair {}",
    "points": "point {}",
    "precision": "precision from {}",
    "routine": "routine result {}",
    "stages": "{} stage",
    **dict.fromkeys(
        ("components", "measurands", "other", "properties", "results", "samples"), "{}"
    ),
}
# Lists whose items are named by keys of ours, and not by the user.
KEYED = ("estimates", "properties")
# The list that a matrix's rows and columns stand for.
AXES = {
    "correlation": ("components",),
    "covariance": ("components", "coefficients"),
    "input_correlation": ("measurands.0.inputs",),
    "measurand_correlation": ("measurands",),
    "monte_carlo_correlation": ("measurands",),
    "sample_covariance": ("samples",),
}
ENDS = ("lower end", "upper end")


def at(node: Any, path: str) -> Any:
    """In a list, a step is an item's symbol or name, or else an index. Raises LookupError."""
    for step in path.split("."):
        node = _child(node, step)
    return node


def in_words(result: Json, path: str) -> str:
    """As far as the result has the path, its items go by their names."""
    key, *rest = path.split(".")
    if key in AXES and len(rest) == 2:
        first, second = (_on_axis(result, key, step) for step in rest)
        return f"{_words(key)} of {first} and {second}"
    return ", ".join(_parts(result, [key, *rest]))


def _parts(node: Any, steps: list[str]) -> Iterator[str]:
    while steps:
        key, *steps = steps
        node = _child_or_none(node, key)
        if steps and (isinstance(node, list) or key in ITEMS):
            step, *steps = steps
            node = _child_or_none(node, step)
            yield _item(key, step, node)
        else:
            yield _words(key)


def _item(key: str, step: str, item: object) -> str:
    if key.endswith("interval") and step in ("0", "1"):
        return f"{_words(key)}, {ENDS[int(step)]}"
    name = _name(item, step)
    return ITEMS.get(key, f"{_words(key)} {{}}").format(_words(name) if key in KEYED else name)


def _on_axis(result: Json, key: str, step: str) -> str:
    for path in AXES[key]:
        try:
            return _name(at(result, f"{path}.{step}"), step)
        except LookupError:
            continue
    return _name(None, step)


def _name(item: object, step: str) -> str:
    own = isinstance(item, dict) and (item.get("symbol") or item.get("name"))
    return str(own or (f"no. {int(step) + 1}" if step.isdecimal() else step))


def _words(key: str) -> str:
    return WORDS.get(key, key.replace("_", " "))


def _child(node: Any, step: str) -> Any:
    if isinstance(node, dict):
        return node[step]
    if isinstance(node, list):
        for item in node:
            if isinstance(item, dict) and step in (item.get("symbol"), item.get("name")):
                return item
        if step.isdecimal():
            return node[int(step)]
    raise LookupError(step)


def _child_or_none(node: Any, step: str) -> Any:
    try:
        return _child(node, step)
    except LookupError:
        return None
