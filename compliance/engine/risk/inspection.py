"""Measuring every item of a population, and the share of wrong decisions (JCGM 106, 9.5)."""

import math
import sys
from dataclasses import dataclass

import numpy as np
from scipy import special

from compliance.engine.conformity.specification import Side, Specification
from compliance.engine.risk.document import Target
from compliance.engine.risk.populations import Population, bell, conforms
from compliance.engine.risk.quadrature import REACH, STEPS, Array, Places

# In a zone narrower than this many u, a difference of two areas has lost more than a product.
NARROW = 1e-5
BAND_TOLERANCE = 1e-12


@dataclass(frozen=True)
class Shares:
    """Of all items. Each is integrated by itself, so that a small one keeps its digits."""

    rightly_accepted: float
    producer_risk: float
    consumer_risk: float
    rightly_rejected: float

    @property
    def conforming(self) -> float:
        return min(1.0, self.rightly_accepted + self.producer_risk)

    @property
    def nonconforming(self) -> float:
        return min(1.0, self.consumer_risk + self.rightly_rejected)

    @property
    def accepted(self) -> float:
        return min(1.0, self.rightly_accepted + self.consumer_risk)

    @property
    def conditional_consumer_risk(self) -> float | None:
        return self.consumer_risk / self.accepted if self.accepted else None


@dataclass(frozen=True)
class Inspection:
    """`inset` is how far the acceptance limits lie inside the specification's: below 0, outside."""

    population: Population
    limits: Specification
    uncertainty: float

    @property
    def half_width(self) -> float:
        return math.inf if self.limits.half_width is None else self.limits.half_width

    def shares(self, inset: float) -> Shares:
        limits, steps = self.limits.limits, self.uncertainty * STEPS
        edges = [Places(limit.value, steps - limit.side * inset) for limit in limits]
        anchors = [limit.value for limit in limits]
        places, masses = self.population.masses(anchors, edges, self.uncertainty)
        inside = conforms(places, self.limits)
        outcomes = [masses * chance for chance in self.chances(places, inset)]
        sums = (outcome[where].sum() for where in (inside, ~inside) for outcome in outcomes)
        return Shares(*(min(1.0, float(each)) for each in sums))

    def chances(self, places: Places, inset: float) -> tuple[Array, Array]:
        """That an item with each true value is accepted, and that it is rejected."""
        size = places.offset.size
        if inset >= self.half_width:
            return np.zeros(size), np.ones(size)
        beyond = {side: np.full(size, -np.inf) for side in Side}
        for limit in self.limits.limits:
            beyond[limit.side] = (limit.side * places.above(limit.value) + inset) / self.uncertainty
        near, far = np.maximum(*beyond.values()), np.minimum(*beyond.values())
        far_tail = special.ndtr(far)
        width = 2 * (self.half_width - inset) / self.uncertainty
        if width < NARROW:
            accepted = width * bell(near + width / 2)
        else:
            accepted = np.maximum(special.ndtr(-near) - far_tail, 0)
        return accepted, special.ndtr(near) + far_tail

    def band_for(self, key: Target, target: float) -> float:
        """The smallest guard band whose risk does not exceed the target."""
        # Imported here because it is slow to load, and most studies do not need it.
        from scipy.optimize import brentq

        inwards = 1 if key == "consumer_risk" else -1

        def risk(band: float) -> float:
            return float(getattr(self.shares(inwards * band), key))

        def excess(band: float) -> float:
            found = risk(band)
            return math.log(found) - math.log(target) if found else math.log(sys.float_info.min)

        if risk(0) <= target:
            return 0.0
        widest = min(REACH * self.uncertainty, self.half_width if inwards > 0 else math.inf)
        step = BAND_TOLERANCE * widest
        band = float(brentq(excess, 0, widest, xtol=step, maxiter=500))
        # The root may lie a rounding error on the wrong side.
        while risk(band) > target:
            band, step = min(band + step, widest), 2 * step
        return band
