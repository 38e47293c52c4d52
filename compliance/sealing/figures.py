"""The figures of a result that are attached, and whether two sets of them agree."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from guardband.documents import Json
from guardband.rounding import unit_label

# Machines and library versions differ in the last digits; SciPy's t quantiles in the ninth.
RELATIVE = 1e-7
# A value is judged by its uncertainty, since that may be far less than 1e-7 of it.
SHARE_OF_UNCERTAINTY = 1e-6
FLOAT_NOISE = 1e-13
VAST_DOF = 1e12
LOCATIONS = {
    *("value", "compared_value", "observed_value", "mole_fraction"),
    *("lower", "upper", "interval"),
}
NUMBER = re.compile(r"([-−]?\d{1,400}(?:\.\d{1,800})?)(?: × 10\^(-?\d{1,3}))?")
SIGNS = re.compile("[<>≤≥]")

COMPONENT = dict.fromkeys(("name", "standard_uncertainty", "dof"))
INPUT = dict.fromkeys(("symbol", "value", "standard_uncertainty", "dof", "variance_share"))
MEASURAND = dict.fromkeys(
    (
        *("symbol", "value", "unit", "standard_uncertainty", "effective_dof", "coverage_factor"),
        *("coverage_probability", "expanded_uncertainty", "cmc", "reported_uncertainty", "rounded"),
    )
)
STAGE = dict.fromkeys(
    (
        *("decision", "value", "compared_value", "unit", "standard_uncertainty"),
        *("expanded_uncertainty", "coverage_factor", "acceptance_limits", "rejection_limits"),
        *("probability_of_conformity", "rounded", "limits_text", "acceptance_text"),
        *("rejection_text", "stage"),
    )
)
NEAR_ZERO = dict.fromkeys(("observed_value", "value", "standard_uncertainty", "interval"))
GAS_COMPONENT = dict.fromkeys(("name", "route", "mole_fraction", "standard_uncertainty"))
GAS_PROPERTY = dict.fromkeys(("name", "value", "unit", "standard_uncertainty"))
GAS = dict.fromkeys(("runs", "raw_total", "normalisation", "propagation", "coverage_factor"))
# By kind, the keys of format 1. Sentences and warnings are left out: they are no figures, they
# quote the study, and their wording changes between versions.
SHAPES: dict[str, Json] = {
    "budget": {"measurands": MEASURAND | {"inputs": INPUT | {"components": COMPONENT}}},
    "conformity": STAGE | {"first_stage": STAGE},
    "near_zero": NEAR_ZERO,
    "gas_composition": GAS | {"components": GAS_COMPONENT, "properties": GAS_PROPERTY},
}

Path = tuple[str | int, ...]


@dataclass(frozen=True)
class Difference:
    path: Path
    stated: object
    computed: object


def figures_of(result: Any, shape: Json | None) -> Any:
    if shape is None or result is None:
        return result
    if isinstance(result, list):
        return [figures_of(each, shape) for each in result]
    return {key: figures_of(result[key], inner) for key, inner in shape.items()}


def numbers_in(text: str) -> list[Decimal]:
    found = NUMBER.findall(text)
    return [Decimal(f"{digits.replace('−', '-')}e{power or 0}") for digits, power in found]


def says_the_same(first: str | None, second: str | None) -> bool:
    """The same numbers and the same signs of comparison, in whatever words."""
    first, second = first or "", second or ""
    return numbers_in(first) == numbers_in(second) and SIGNS.findall(first) == SIGNS.findall(second)


def is_same_unit(first: str | None, second: str | None) -> bool:
    """A pure number has the unit 1, or none."""
    one, other = (unit_label(each).strip() or "1" for each in (first, second))
    return one == other


def is_close(first: float | None, second: float | None, relative: float = RELATIVE) -> bool:
    if first is None or second is None:
        return first is second
    return abs(first - second) <= relative * abs(second)


def without_vast(dof: Any) -> Any:
    """So many degrees of freedom come from a term that is all but zero, and have no sure digits."""
    return None if isinstance(dof, float) and dof > VAST_DOF else dof


def is_same_value(first: float, second: float, uncertainty: float | None) -> bool:
    if not uncertainty:
        return is_close(first, second, 1e4 * FLOAT_NOISE)
    return abs(first - second) <= SHARE_OF_UNCERTAINTY * uncertainty + FLOAT_NOISE * abs(second)


def differences(
    stated: Any, computed: Any, path: Path = (), uncertainty: float | None = None
) -> Iterator[Difference]:
    if isinstance(computed, Mapping) and isinstance(stated, Mapping):
        uncertainty = computed.get("standard_uncertainty", uncertainty)
        for key in {**computed, **stated}:
            yield from differences(stated.get(key), computed.get(key), (*path, key), uncertainty)
    elif isinstance(computed, list) and isinstance(stated, list) and len(stated) == len(computed):
        for index, pair in enumerate(zip(stated, computed, strict=True)):
            yield from differences(*pair, (*path, index), uncertainty)
    elif not _agree(stated, computed, path, uncertainty):
        yield Difference(path, stated, computed)


def _agree(stated: Any, computed: Any, path: Path, uncertainty: float | None) -> bool:
    key = next((step for step in reversed(path) if isinstance(step, str)), "")
    if key.endswith("dof"):
        stated, computed = without_vast(stated), without_vast(computed)
    if isinstance(computed, str) and isinstance(stated, str) and key.endswith("_text"):
        return says_the_same(stated, computed)
    if not (isinstance(computed, float) and type(stated) in (int, float)):
        return bool(stated == computed)
    if key in LOCATIONS:
        return is_same_value(stated, computed, uncertainty)
    if key == "variance_share" and abs(stated - computed) < FLOAT_NOISE:
        return True
    return is_close(stated, computed)
