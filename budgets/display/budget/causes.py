"""What a cause-and-effect diagram says, before it is laid out (QUAM:2012, appendix D)."""

from dataclasses import dataclass

from django.utils.functional import Promise
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from budgets.display.budget import wording
from budgets.display.budget.evaluated import Evaluated
from budgets.engine.budget.document import Input, Source
from budgets.engine.budget.result import ComponentResult, InputResult
from guardband import figures


@dataclass(frozen=True)
class Style:
    """How a kind of twig is drawn. Its label names the kind too, so colour is never needed."""

    meaning: str | Promise
    stroke: str
    dashes: str
    ink: str


STYLES = {
    "quantified": Style(gettext_lazy("Counted"), "#5a9e9a", "", "#1a2730"),
    "overlapped": Style(gettext_lazy("Not counted: overlaps another"), "#6b7a84", "3 3", "#56656f"),
    "covered": Style(gettext_lazy("Covered by another input"), "#6b7a84", "9 4", "#56656f"),
    "cancels": Style(gettext_lazy("Cancels"), "#6b7a84", "9 3 2 3", "#56656f"),
    "negligible": Style(gettext_lazy("Negligible"), "#6b7a84", "1.5 3", "#56656f"),
    "open": Style(gettext_lazy("Open: not yet dealt with"), "#7a5200", "5 2 5 8", "#7a5200"),
}


@dataclass(frozen=True)
class Twig:
    text: str
    style: Style
    share: float = 0.0


@dataclass(frozen=True)
class Cause:
    symbol: str
    note: str
    description: str
    share: float
    twigs: list[Twig]


def causes_of(evaluated: Evaluated) -> list[Cause]:
    """The inputs in the measurand's equations, the largest contribution first."""
    used = {branch.symbol for branch in evaluated.result.diagram}
    # Under correlation shares may pass 1, and line weights are then relative to the largest.
    whole = max([1.0, *(found.variance_share or 0.0 for found in evaluated.result.inputs)])
    causes = [
        _cause(entry, found, whole) for entry, found in evaluated.inputs if found.symbol in used
    ]
    return sorted(causes, key=lambda cause: -cause.share)


def _cause(entry: Input, found: InputResult, whole: float) -> Cause:
    share = found.variance_share
    note = "" if share is None or found.sensitivity is None else figures.share(share)
    twigs = [
        *(_counted(part, whole) for part in found.components),
        *map(_considered, entry.sources),
    ]
    return Cause(
        symbol=found.symbol,
        note=note if found.components else _("exact"),
        description=entry.description or entry.formula or "",
        share=(share or 0.0) / whole,
        twigs=twigs,
    )


def _counted(part: ComponentResult, whole: float) -> Twig:
    name = wording.component_name(part.name)
    if part.counted:
        return Twig(name, STYLES["quantified"], (part.variance_share or 0.0) / whole)
    return Twig(_("%s (not counted)") % name, STYLES["overlapped"])


def _considered(source: Source) -> Twig:
    is_open = source.status == "open"
    status = _("open") if is_open else wording.status_text(source.status, source.covered_by)
    return Twig(f"{source.name} ({status})", STYLES[source.status])
