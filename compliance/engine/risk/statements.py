"""A rule's global risks in words."""

from collections.abc import Iterator
from decimal import ROUND_UP, Decimal

from compliance.engine.conformity.rule import SCHEMES
from compliance.engine.conformity.specification import Side
from compliance.engine.conformity.wording import RULE_NAMES, describe_specification
from compliance.engine.figures import about, percent, typed, with_unit, written
from compliance.engine.risk.document import RiskDocument
from compliance.engine.risk.rating import Rating
from guardband.rounding import EXACT, shortest, significant

BAND_DIGITS, CLEAN_DIGITS = 4, 14
SHARE_DIGITS = 3
# No process is known so far into its tails that a smaller share would mean anything.
SMALLEST_SHARE = 1e-12
# Rounding a band up may take no more than this share of the acceptance zone.
MOST_TAKEN = Decimal("0.001")
RISKS = {"consumer_risk": "consumer's risk", "producer_risk": "producer's risk"}


def share_text(share: float) -> str:
    """A percentage that is never rounded to none or to all."""
    if share < SMALLEST_SHARE:
        return "under one in a million million"
    if share > 0.999999:
        return "over 99.9999 %"
    digits = SHARE_DIGITS
    while significant(shortest(share), digits) == 1:
        digits += 1
    return percent(share, digits)


def rounded_up(size: float, room: float | None = None) -> Decimal:
    """A guard band to a few digits, and never narrower. `room` is where it would close the zone."""
    clean = significant(shortest(size), CLEAN_DIGITS)
    for digits in range(BAND_DIGITS, CLEAN_DIGITS):
        rounded = significant(clean, digits, ROUND_UP)
        if room is None or rounded - clean <= MOST_TAKEN * (shortest(room) - clean):
            return rounded.normalize()
    return clean.normalize()


def stated_band(document: RiskDocument, band: float) -> Decimal:
    """The guard band as it is printed, and as a rule made from the study has it."""
    stated = document.rule.guard_band
    if stated and stated.width is not None:
        return shortest(stated.width).normalize(EXACT)
    closes = document.rule.type == "guarded_acceptance"
    return rounded_up(band, document.limits.half_width if closes else None)


def accepted_text(document: RiskDocument, band: float) -> str:
    """The readings that pass with the band as it is printed, like `from 1.2 to 3.8 g`."""
    outwards = SCHEMES[document.rule.type].acceptance * stated_band(document, band)
    ends = {
        limit.side: written(
            EXACT.add(shortest(limit.value), limit.side * outwards).normalize(EXACT)
        )
        for limit in document.limits.limits
    }
    words = [f"from {ends[Side.LOWER]}"] if Side.LOWER in ends else []
    if Side.UPPER in ends:
        words.append(f"{'to' if words else 'up to'} {ends[Side.UPPER]}")
    return with_unit(" ".join(words), document.unit_in_use)


def statement(rating: Rating) -> str:
    return " ".join([*_rule(rating), *_risks(rating), *_assumptions(rating), *_item(rating)])


def _rule(rating: Rating) -> Iterator[str]:
    document, band = rating.document, rating.band
    name = RULE_NAMES[document.rule.type]
    if band is None:
        yield f"{name} with this guard band accepts no reading."
        return
    size = with_unit(written(stated_band(document, band)), document.unit_in_use)
    accepted = accepted_text(document, band)
    if target := document.rule.target:
        aim = f"the {RISKS[target[0]]} to {percent(target[1])}"
        yield (
            f"A guard band of {size} holds {aim}."
            if band
            else f"No guard band is needed to hold {aim}."
        )
        yield f"Readings {accepted} are accepted."
    else:
        rule = f"{name} with a guard band of {size}" if document.rule.guard_band else name
        yield f"{rule} accepts readings {accepted}."


def _risks(rating: Rating) -> Iterator[str]:
    shares = rating.shares
    consumer = "none" if rating.band is None else share_text(shares.consumer_risk)
    yield (
        f"Of all items, {consumer} are accepted although they do not conform (the consumer's "
        f"risk), and {share_text(shares.producer_risk)} are rejected although they conform (the "
        "producer's risk)."
    )


def _assumptions(rating: Rating) -> Iterator[str]:
    document, spread = rating.document, rating.judgement.spread
    population, unit = rating.inspection.population, document.unit_in_use
    if share := document.process.in_tolerance_probability:
        items = f"normal and centred between the limits, with {percent(share)} in tolerance"
    else:
        items = (
            f"{'normal' if document.process.distribution == 'normal' else 'gamma-distributed'}, "
            f"with mean {with_unit(typed(population.mean), unit)} and standard deviation "
            f"{with_unit(typed(population.deviation), unit)}"
        )
    size = f"a standard uncertainty of {with_unit(about(spread.size), unit)}"
    if ratio := document.test_uncertainty_ratio:
        size = f"a test uncertainty ratio of {typed(ratio)} (k = {about(spread.coverage_factor)})"
    yield (
        f"This assumes that the items' true values are {items}, and that the measurement error is "
        f"normal and unbiased, with {size}."
    )
    if document.specification:
        yield f"Specification: {describe_specification(document.specification, unit)}."


def _item(rating: Rating) -> Iterator[str]:
    value, probability = rating.document.value, rating.probability_of_conformity
    if value is not None and probability is not None:
        yield (
            f"An item of this process that reads {with_unit(typed(value), rating.document.unit)} "
            f"conforms with a probability of {share_text(probability)}."
        )
