"""The result page of a duplicates study."""

from guardband.documents import Json, parse
from sampling.display.duplicates import judgement, reported, tables, targets
from sampling.display.duplicates.study import Study
from sampling.engine.duplicates.document import DuplicatesDocument
from sampling.engine.duplicates.result import DuplicatesResult


def display(document: Json, result: Json) -> Json:
    study = Study(parse(DuplicatesDocument, document), DuplicatesResult.model_validate(result))
    outcome = {
        "study": study,
        "result": study.result,
        "headline": reported.headline(study),
        "parts": reported.parts(study),
        "adjustment": reported.adjustment(study),
        "routine": reported.routine(study),
        "fitness": judgement.fitness(study),
        "spending": judgement.spending(study),
        "shares": judgement.shares(study),
        "chart": targets.chart(study),
        "targets": targets.table(study),
        "design": tables.design(study),
        "methods": tables.methods(study),
        "components": tables.components(study),
        "anova": tables.anova(study),
    }
    return {"outcome": outcome}
