"""The result page of a prediction by sampling theory."""

import math
from collections.abc import Iterator

from django.utils.translation import gettext as _

from guardband import figures
from guardband.documents import Json, parse
from lab.charts.shares import Share
from lab.display import amounts
from lab.display.pieces import MOST_ROWS, Headline, Row, Table, Verdict, cells, most_urgent
from sampling.engine.sampling_theory.document import Stage, TheoryDocument
from sampling.engine.sampling_theory.result import StageResult, TheoryResult

NEARLY_ALL = 0.99


def display(document: Json, result: Json) -> Json:
    stated, found = parse(TheoryDocument, document), TheoryResult.model_validate(result)
    listed = most_urgent([stage.relative_standard_uncertainty for stage in found.stages])
    stages = [(stated.stages[index], found.stages[index]) for index in listed]
    meaning = _("Predicted expanded uncertainty of one result, k\u00a0=\u00a0%s.")
    outcome = {
        "result": found,
        "headline": Headline(
            amounts.relative(found.measurement.relative_expanded_uncertainty),
            meaning % amounts.factor(found.coverage_factor),
            "U",
        ),
        "parts": _parts(found),
        "shares": _shares(found, [stage for _stated, stage in stages]),
        "needs": [need for pair in stages if (need := _need(*pair))],
        "stages": _stages(found, stages),
        "selection": _selection(found),
    }
    return {"outcome": outcome}


def _selection(result: TheoryResult) -> str:
    if len(result.stages) <= MOST_ROWS:
        return ""
    sentence = _("Only the %(shown)s of the %(total)s stages that weigh most are shown.")
    return sentence % {"shown": MOST_ROWS, "total": len(result.stages)}


def _parts(result: TheoryResult) -> Table:
    named = {
        _("Sampling"): result.sampling,
        _("Analysis"): result.analysis,
        _("Measurement"): result.measurement,
    }
    rows = [
        Row(
            name,
            cells(
                amounts.relative(part.relative_standard_uncertainty),
                amounts.relative(part.relative_expanded_uncertainty),
            ),
            "marked" if part is result.measurement else "",
        )
        for name, part in named.items()
    ]
    note = ""
    if not result.analysis.relative_standard_uncertainty:
        note = _("No uncertainty was given for analysis, so this covers sampling alone.")
    return Table(_("Uncertainty of"), cells(_("Standard"), _("Expanded")), rows, note)


def _shares(result: TheoryResult, stages: list[StageResult]) -> list[Share]:
    if result.sampling.variance_share is None:
        return []
    return [
        Share(_("Sampling"), result.sampling.variance_share),
        *(Share(stage.name, stage.variance_share or 0.0, is_part=True) for stage in stages),
        Share(_("Analysis"), result.analysis.variance_share or 0.0),
    ]


def _need(stated: Stage, found: StageResult) -> Verdict | None:
    """What the stage must take to give the uncertainty that is wanted of it."""
    target, now = stated.target_relative_standard_uncertainty, found.relative_standard_uncertainty
    if target is None:
        return None
    words = {
        "name": found.name,
        "target": figures.exact_percent(target),
        "now": amounts.relative(now, amounts.digits_apart(now, target, amounts.relative)),
    }
    detail = " ".join(_means(stated, found, words["target"]))
    if now <= target or math.isclose(now, target):
        headline = _("“%(name)s” gives %(now)s, within the %(target)s wanted.")
        return Verdict("success", headline % words, detail)
    headline = _("“%(name)s” gives %(now)s, more than the %(target)s wanted.")
    return Verdict("warning", headline % words, detail)


def _means(stated: Stage, found: StageResult, target: str) -> Iterator[str]:
    if (count := found.required_critical_particles) is not None:
        sentence = _("For %(target)s, the sample must hold at least %(needed)s analyte particles.")
        yield sentence % {"target": target, "needed": amounts.bound(count, up=True)}
    if (mass := found.required_sample_mass) is not None and stated.sample_mass:
        yield _("For %(target)s, take at least %(needed)s\u00a0g (now %(now)s\u00a0g).") % {
            "target": target,
            "needed": _least_mass(mass, stated.lot_mass),
            "now": amounts.as_typed(stated.sample_mass),
        }
    if (size := found.required_particle_size) is not None and stated.particle_size:
        yield _(
            "Or keep the mass, with particles of at most %(needed)s\u00a0cm (now %(now)s\u00a0cm), "
            "if the sampling constant stays the same."
        ) % {"needed": amounts.bound(size, up=False), "now": amounts.as_typed(stated.particle_size)}


def _least_mass(mass: float, lot_mass: float | None) -> str:
    """Rounding up must not ask for more than there is."""
    if lot_mass and mass > lot_mass * NEARLY_ALL:
        return amounts.as_typed(lot_mass)
    return amounts.bound(mass, up=True)


def _stages(result: TheoryResult, stages: list[tuple[Stage, StageResult]]) -> Table:
    columns = cells(
        _("Liberation factor"), _("Sampling constant, g/cm³"), _("Standard uncertainty")
    )
    rows = [
        Row(
            found.name,
            cells(
                amounts.figure(found.liberation_factor),
                amounts.figure(found.sampling_constant),
                amounts.relative(found.relative_standard_uncertainty),
            ),
        )
        for _stated, found in stages
    ]
    note = ""
    if (constitution := result.constitution_factor) is not None:
        note = _("The material's constitution factor is %s g/cm³.") % amounts.figure(constitution)
    return Table(_("Stage"), columns, rows, note)
