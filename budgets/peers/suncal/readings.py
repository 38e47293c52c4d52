"""An input's measured values, with the Type A uncertainty that SUNCAL finds in them."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import signal, stats

from budgets.peers.draft import Draft, at, refusal
from budgets.peers.suncal.entries import Entry, number_in
from budgets.peers.suncal.loading import Node
from guardband import figures
from guardband.documents import Json

Array = NDArray[np.float64]
MOST_WITHOUT_AUTOCORRELATION = 50
# SUNCAL lets a smaller factor on the variance pass.
NOTABLE_AUTOCORRELATION = 1.3
NAME = "Type A"


def estimate_of(entry: Entry, symbol: str, factor: float, draft: Draft) -> tuple[float, Json]:
    """The mean, and the input's keys that give it. `factor` converts the file's figures."""
    mean, count = entry.number("mean"), entry.number("numnewmeas")
    is_adjusted = entry.text("autocorrelate").lower() not in ("false", "no", "off")
    with at("“typea”"):
        groups = _groups(entry.node("typea"), factor)
    values = [value for group in groups for value in group]
    if len(values) < 2:
        if mean is None and not values:
            raise refusal("It has no value.")
        value = values[0] if values else (mean or 0.0) * factor
        return value, {"value": value}
    if count is not None and not (count >= 1 and count % 1 == 0):
        raise refusal("The number of new measurements must be a whole number from 1.")
    mean_of = int(count) if count and count != len(values) else None
    mean = math.fsum(values) / len(values)
    with np.errstate(all="ignore"):
        if len(groups) > 1:
            own = _between_groups(groups, mean_of, symbol, draft)
        else:
            own = _autocorrelated(np.array(values), mean_of, symbol, draft) if is_adjusted else None
    if own:
        return mean, {"value": mean, "components": [{"name": NAME, **own}]}
    return mean, {"readings": values} | ({"mean_of": mean_of} if mean_of else {})


def _groups(node: Node, factor: float) -> list[list[float]]:
    rows: list[Any] = node if isinstance(node, list) else [node] if node else []
    if rows and all(isinstance(row, list) for row in rows):
        # Groups of unequal size are filled up with NaN.
        rows = [[it for it in row if it not in (".nan", ".NaN")] for row in rows]
    else:
        rows = [rows]
    if not all(isinstance(it, str) for row in rows for it in row):
        raise refusal("Readings must be a list of numbers, or a list of such lists.")
    groups = [[number_in(it) * factor for it in row] for row in rows if row]
    if not all(math.isfinite(it) for group in groups for it in group):
        raise refusal("A reading is not finite.")
    return groups


def _between_groups(
    groups: list[list[float]], mean_of: int | None, symbol: str, draft: Draft
) -> Json | None:
    """The scatter of the groups' means, if an F test at 95 % finds them apart."""
    if min(map(len, groups)) < 2:
        raise refusal("Each group of readings needs at least two.")
    if not stats.f_oneway(*groups).pvalue < 0.05:
        draft.note(
            f"{symbol}: its {len(groups)} groups of readings do not differ by an F test, and are "
            "one series here. SUNCAL pools them in the same way."
        )
        return None
    draft.note(
        f"{symbol}: its {len(groups)} groups of readings differ by an F test. The standard "
        "deviation of their means is carried over, and the readings are not. It has "
        f"{len(groups) - 1} degrees of freedom here, where SUNCAL counts every reading."
    )
    deviation = float(np.std([np.mean(group) for group in groups], ddof=1))
    count = mean_of or len(groups)
    return {"standard_deviation": deviation, "count": count, "dof": len(groups) - 1}


def _autocorrelated(values: Array, mean_of: int | None, symbol: str, draft: Draft) -> Json | None:
    count = len(values)
    if count <= MOST_WITHOUT_AUTOCORRELATION or not np.ptp(values):
        return None
    ratio = _variance_ratio(values)
    if not ratio > NOTABLE_AUTOCORRELATION:
        return None
    draft.note(
        f"{symbol}: its {count:,} readings are autocorrelated, which multiplies their standard "
        f"deviation by {figures.figure(math.sqrt(ratio), 4)}. That product is carried over, and "
        "the readings are not."
    )
    deviation = float(values.std(ddof=1)) * math.sqrt(ratio)
    return {"standard_deviation": deviation, "count": mean_of or count, "dof": count - 1}


def _variance_ratio(values: Array) -> float:
    """How much autocorrelation raises the variance of a mean (N. F. Zhang, Metrologia 43, S276).

    Lags count up to the last that stands out of Bartlett's 95 % band, and to n/4 at most.
    """
    count, deviations = len(values), values - values.mean()
    products = signal.fftconvolve(deviations, deviations[::-1])[count - 1 :]
    lags, rho = np.arange(1, count), products[1:] / products[0]
    band = stats.t.ppf(0.975, count) * np.sqrt((1 + 2 * np.cumsum(rho**2)) / count)
    last = min(lags[np.abs(rho) > band].max(initial=0), count // 4)
    return float(1 + 2 * np.sum((1 - lags[:last] / count) * rho[:last]))
