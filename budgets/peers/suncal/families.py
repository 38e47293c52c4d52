"""The standard deviation of a distribution that SUNCAL has and Guardband lacks."""

import math
from collections.abc import Callable

import numpy as np
from scipy import stats

from budgets.peers.draft import Distribution, refusal
from budgets.peers.suncal.entries import Entry, number_in
from guardband.tables.grid import quoted

Parameter = Callable[[str], float]

# Those to which SUNCAL gives parameters of its own.
OWN: dict[str, tuple[str, Callable[[Parameter], Distribution]]] = {
    "gamma": ("gamma", lambda of: stats.gamma(of("alpha"), scale=1 / of("beta"))),
    "beta": ("beta", lambda of: stats.beta(of("a"), of("b"), scale=of("scale"))),
    "lognorm": ("lognormal", lambda of: stats.lognorm(of("std"), scale=math.exp(of("mu")))),
    "expon": ("exponential", lambda of: stats.expon(scale=1 / of("lambda"))),
    "poisson": ("Poisson", lambda of: stats.poisson(of("v"))),
    "binom": ("binomial", lambda of: stats.binom(of("n"), of("p"))),
}
# SciPy's own, where the variance has a closed form. Others could take minutes to integrate.
PASSED_THROUGH = (
    *("anglit", "bernoulli", "betaprime", "bradford", "burr", "chi", "chi2", "cosine", "dgamma"),
    *("dweibull", "erlang", "exponnorm", "f", "fatiguelife", "fisk", "foldnorm", "genextreme"),
    *("genlogistic", "gennorm", "genpareto", "geom", "gumbel_l", "gumbel_r", "halflogistic"),
    *("halfnorm", "hypsecant", "invgamma", "invgauss", "laplace", "loggamma", "logistic", "lomax"),
    *("loguniform", "maxwell", "nakagami", "nbinom", "pareto", "pearson3", "powerlaw", "randint"),
    *("rayleigh", "semicircular", "skewnorm", "trapezoid", "triang", "truncnorm", "wald"),
    "weibull_min",
)


def deviation_of(shape: str, entry: Entry, parameter: Parameter) -> tuple[str, float]:
    """The distribution's name in words, and its standard deviation."""
    with np.errstate(all="ignore"):
        if shape in OWN:
            name, frozen = OWN[shape][0], OWN[shape][1](parameter)
        elif shape in ("histogram", "hist") and "hist" in entry:
            name, frozen = "histogram", _histogram(entry)
        elif shape in PASSED_THROUGH:
            name, frozen = quoted(shape), _from_scipy(shape, parameter)
        else:
            raise refusal(f"The distribution {quoted(shape)} cannot be carried over.")
        deviation = float(frozen.std())
    if not 0 <= deviation < math.inf:
        raise refusal(f"With these parameters the {name} distribution has no standard deviation.")
    return name, deviation


def _from_scipy(shape: str, parameter: Parameter) -> Distribution:
    family = getattr(stats, shape)
    names = (family.shapes or "").replace(",", " ").split()
    names += ["scale"] if isinstance(family, stats.rv_continuous) else []
    # SUNCAL files a parameter named df as the degrees of freedom.
    given = {name: parameter("degf" if name == "df" else name) for name in names}
    frozen: Distribution = family(**given)
    return frozen


def _histogram(entry: Entry) -> Distribution:
    counts, edges = (_numbers(entry, key) for key in ("hist", "edges"))
    widths = np.diff(edges)
    if len(widths) != len(counts) or widths.min() <= 0 or not np.allclose(widths / widths[0], 1):
        raise refusal("A histogram needs bins of one width, and one more edge than counts.")
    return stats.rv_histogram((np.array(counts), np.array(edges)), density=False)


def _numbers(entry: Entry, key: str) -> list[float]:
    node = entry.node(key)
    if not isinstance(node, list) or not all(isinstance(it, str) for it in node):
        raise refusal(f"“{key}” must be a list of numbers.")
    return [number_in(it) for it in node]
