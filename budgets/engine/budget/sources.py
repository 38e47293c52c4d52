"""Cause and effect: what was considered, and where it is counted (QUAM:2012, appendix D)."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from budgets.engine.budget.correlation import Links
from budgets.engine.budget.document import Input, Source
from budgets.engine.budget.inputs import Quantity
from budgets.engine.budget.propagation import Estimate
from budgets.engine.budget.result import Branch, Twig
from budgets.engine.budget.symbols import check_unique, normalised
from guardband.documents import Caution
from guardband.errors import DocumentError

MINOR_RATIO = 3


def check_sources(entry: Input, positions: Mapping[str, int]) -> None:
    """Refusals are relative to the input."""
    check_unique((source.name for source in entry.sources), "sources")
    for index, source in enumerate(entry.sources):
        if source.covered_by is None and source.status != "covered":
            continue
        cover = normalised(source.covered_by or "")
        if cover not in positions or cover == normalised(entry.symbol):
            message = f"Name the input, other than {entry.symbol}, that covers “{source.name}”."
            raise DocumentError.at("sources", index, "covered_by", message=message)


def diagram(quantities: Sequence[Quantity], estimate: Estimate) -> list[Branch]:
    sizes = [abs(contribution) for contribution in estimate.contributions]
    threshold = max(sizes, default=0) / MINOR_RATIO
    return [
        Branch(
            symbol=quantities[at].symbol, minor=sizes[at] < threshold, twigs=_twigs(quantities[at])
        )
        for at in estimate.target.inputs
    ]


def _twigs(quantity: Quantity) -> list[Twig]:
    components = [Twig(name=effect.name, status="quantified") for effect in quantity.effects]
    return components + [Twig(name=s.name, status=s.status) for s in quantity.entry.sources]


def source_cautions(quantities: Sequence[Quantity]) -> Iterator[Caution]:
    owners: dict[str, list[str]] = defaultdict(list)
    for quantity in quantities:
        for effect in quantity.effects:
            owners[effect.name.casefold()].append(quantity.symbol)
    for quantity in quantities:
        for source in quantity.entry.sources:
            if source.status == "open":
                yield Caution(
                    code="open_source",
                    message=f"The source “{source.name}” of {quantity.symbol} has not been dealt "
                    "with. Give it a component, or mark it as covered, cancelling or negligible.",
                )
            elif source.status == "covered":
                yield from _double_counted(quantity, source, owners[source.name.casefold()])


def _double_counted(quantity: Quantity, source: Source, owners: list[str]) -> list[Caution]:
    cover = normalised(source.covered_by or "")
    other = next((symbol for symbol in owners if normalised(symbol) != cover), None)
    if other is None:
        return []
    message = (
        f"The source “{source.name}” of {quantity.symbol} is covered by {source.covered_by}, but "
        f"{other} also has a component of that name. If they are one effect, remove the component."
    )
    return [Caution(code="double_counted", message=message)]


def shared_elements(quantities: Sequence[Quantity], links: Links) -> Iterator[Caution]:
    """At most one warning for each formula: the first earlier one that it should be joined to."""
    formulas = [(at, quantity) for at, quantity in enumerate(quantities) if quantity.elements]
    for count, (at, quantity) in enumerate(formulas):
        for other_at, other in formulas[:count]:
            shared = [element for element in quantity.elements if element in other.elements]
            if shared and not links.joined[at, other_at]:
                yield Caution(
                    code="shared_elements",
                    message=f"{other.symbol} and {quantity.symbol} both contain "
                    f"{', '.join(shared)}, but are treated as independent. If their uncertainties "
                    "matter, add a correlation, or make each atomic weight an input.",
                )
                break
