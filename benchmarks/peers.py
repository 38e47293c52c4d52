"""The end gauge in SUNCAL, MetroloPy and GTC, through their documented interfaces.

budget.py runs this with the Python of the peers' own environment. Each line of standard input names
a function and a number of repeats, and is answered by a line of JSON. The peers get plain numbers,
so none of their time goes to units.
"""

import json
import sys
from functools import partial
from importlib.metadata import version

import GTC
import metrolopy
import suncal
from end_gauge import EQUATION, INPUTS, PROBABILITY, length
from timing import timed

TRIALS = 10**6


def _suncal_model() -> suncal.Model:
    model = suncal.Model(EQUATION)
    for each in INPUTS:
        variable = model.var(each.symbol).measure(each.value)
        if each.distribution == "normal":
            variable.typeb(dist="normal", std=each.size)
        else:
            shape = "uniform" if each.distribution == "rectangular" else "arcsine"
            variable.typeb(dist=shape, a=each.size)
    return model


def suncal_monte_carlo() -> list[float]:
    result = _suncal_model().monte_carlo(samples=TRIALS)
    symmetric = result.expand("l", conf=PROBABILITY)
    shortest = result.expand("l", conf=PROBABILITY, shortest=True)
    ends = [symmetric.low, symmetric.high, shortest.low, shortest.high]
    return [result.expected["l"], result.uncertainty["l"], *ends]


def suncal_first_order() -> list[float]:
    result = _suncal_model().calculate_gum()
    return [result.expected["l"], result.uncertainty["l"], result.expand("l", conf=PROBABILITY)]


def metrolopy_monte_carlo() -> list[float]:
    shapes = {"rectangular": metrolopy.UniformDist, "u_shaped": metrolopy.ArcSinDist}
    inputs = {
        each.symbol: metrolopy.gummy(each.value, u=each.size)
        if each.distribution == "normal"
        else metrolopy.gummy(shapes[each.distribution](center=each.value, half_width=each.size))
        for each in INPUTS
    }
    result = length(inputs)
    result.p = PROBABILITY
    result.sim(TRIALS)
    figures = [result.xsim, result.usim]
    for method in ("symmetric", "shortest"):
        result.cimethod = method
        figures += result.cisim
    return figures


def gtc_first_order() -> list[float]:
    shapes = {"normal": float, "rectangular": GTC.type_b.uniform, "u_shaped": GTC.type_b.arcsine}
    inputs = {it.symbol: GTC.ureal(it.value, shapes[it.distribution](it.size)) for it in INPUTS}
    result = length(inputs)
    return [result.x, result.u, GTC.reporting.k_factor(result.df, 100 * PROBABILITY) * result.u]


WORK = [suncal_monte_carlo, suncal_first_order, metrolopy_monte_carlo, gtc_first_order]

if __name__ == "__main__":
    print(json.dumps({name: version(name) for name in ("SUNCAL", "MetroloPy", "GTC", "NumPy")}))
    sys.stdout.flush()
    named = {work.__name__: partial(timed, work) for work in WORK}
    for line in sys.stdin:
        name, repeats = line.split()
        print(json.dumps(named[name](int(repeats))), flush=True)
