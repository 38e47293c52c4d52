"""What a method's approved studies say of its uncertainty, beside one another and its target."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django import template

from compliance.results.measurement import without_noise
from guardband import figures
from lab import method_levels, method_top_down
from lab.models import Method, Revision, Study

register = template.Library()


@dataclass(frozen=True)
class Estimate:
    """An expanded uncertainty at a level. Both are in the method's unit, as is `target`."""

    revision: Revision
    is_top_down: bool
    level: float
    expanded: float
    coverage_factor: float
    target: float | None

    @property
    def meets_target(self) -> bool:
        return self.target is not None and without_noise(self.expanded) <= without_noise(
            self.target
        )

    @property
    def texts(self) -> dict[str, str]:
        return {
            "level": figures.figure(self.level, 4),
            "expanded": figures.figure(self.expanded),
            "share": figures.percent(self.expanded / abs(self.level)) if self.level else "—",
            "k": f"{self.coverage_factor:.3g}",
            "target": "" if self.target is None else figures.figure(self.target),
        }


@register.simple_tag
def top_down_effect(revision: Revision) -> str:
    study = method_levels.figures_of(revision)
    return method_top_down.in_words(study) if study else ""


@register.simple_tag
def estimates_of(method: Method, studies: Iterable[Study]) -> list[Estimate]:
    """A budget holds at its own value. Top-down studies are read there, and at the range's ends."""
    revisions = list(_standing(method, studies))
    budgets = [each for revision in revisions for each in _bottom_up(method, revision)]
    ends = (at for at in (method.range_lower, method.range_upper) if at is not None)
    levels = {*ends, *(each.level for each in budgets)}
    top_down = [each for revision in revisions for each in _top_down(method, revision, levels)]
    return sorted(budgets + top_down, key=lambda each: each.level)


def _standing(method: Method, studies: Iterable[Study]) -> Iterator[Revision]:
    """The revision in use, and the newest approved one of each other study."""
    for study in studies:
        approved = (it for it in study.revisions.all() if it.status == Revision.Status.APPROVED)
        if method.revision and method.revision.study_id == study.pk:
            yield method.revision
        elif newest := max(approved, key=lambda it: it.number, default=None):
            yield newest


def _bottom_up(method: Method, revision: Revision) -> Iterator[Estimate]:
    if revision.study.kind != "budget":
        return
    results = revision.result["measurands"]
    for result in results:
        scale = method_levels.scale_between(result["unit"] or "", method.unit)
        if scale and (len(results) == 1 or result["symbol"] == method.symbol):
            level, expanded = scale * result["value"], scale * result["reported_uncertainty"]
            k = result["coverage_factor"]
            yield Estimate(revision, False, level, expanded, k, method.target_at(level))


def _top_down(method: Method, revision: Revision, levels: Iterable[float]) -> Iterator[Estimate]:
    if not (study := method_levels.figures_of(revision)):
        return
    for level in levels:
        if standard := method_levels.study_uncertainty_at(study, level, method.unit):
            k = study.coverage_factor
            yield Estimate(revision, True, level, k * standard, k, method.target_at(level))
