"""Each target's results, as a chart and as a table, with the outliers marked."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from guardband.rounding import unit_label
from lab.charts.layers import Colour, Layer, Limit, Points, Scale, Shape
from lab.charts.plot import CROWD, Plot, plot
from lab.display import amounts
from lab.display.pieces import Cell, Row, Table, cells, first_rows_note, most_urgent
from lab.templatetags.display import NOTHING
from sampling.display.duplicates.study import Study
from sampling.engine.duplicates.document import Target
from sampling.engine.duplicates.result import OutlyingValue

# The part of a target's column that its results are spread over, and the gap between samples.
COLUMN, SAMPLE_GAP = 0.7, 0.5
MOST_SAMPLES, MOST_ANALYSES = 4, 6


def _outlying(study: Study) -> dict[str, list[OutlyingValue]]:
    by_target = defaultdict(list)
    for value in study.result.outlying_values:
        by_target[value.target].append(value)
    return dict(by_target)


def chart(study: Study) -> Plot | None:
    result, targets = study.result, study.document.targets
    mean = Limit(_("Geometric mean") if study.is_log else _("Mean"), result.mean, Colour.DARK)
    return plot(
        _("The results of each row of the table, side by side"),
        Scale(study.row_name, names=[target.name for target in targets]),
        Scale(_("Result"), unit_label(result.unit), logarithmic=True),
        [*_markers(study), mean],
    )


def _markers(study: Study) -> list[Layer]:
    outlying, tells_samples = _outlying(study), study.result.counts.results <= CROWD
    places: dict[tuple[bool, bool], tuple[list[float], list[float]]] = {
        (is_outlying, is_later): ([], [])
        for is_outlying in (False, True)
        for is_later in (False, True)
    }
    for number, target in enumerate(study.document.targets, 1):
        marked = {(each.sample, each.analysis) for each in outlying.get(target.name, ())}
        width = sum(map(len, target.samples)) + SAMPLE_GAP * (len(target.samples) - 1)
        slot = 0.5
        for i, sample in enumerate(target.samples):
            for j, value in enumerate(sample):
                if value is not None:
                    is_outlying = not marked.isdisjoint([(None, None), (i, None), (i, j)])
                    x, y = places[is_outlying, tells_samples and i > 0]
                    x.append(number + COLUMN * ((slot + j) / width - 0.5))
                    y.append(value)
            slot += len(sample) + SAMPLE_GAP
    first = _("Sample 1") if tells_samples else _("Result")
    later = _("Later samples") if _samples(study) > 2 else _("Sample 2")
    layers: list[Layer] = []
    for (is_outlying, is_later), (x, y) in places.items():
        points = Points(later if is_later else first, x, y, hollow=is_later)
        layers.append(_as_outliers(points) if is_outlying else points)
    return layers


def _as_outliers(points: Points) -> Points:
    label = _("%s, outlying") % points.label
    return replace(points, label=label, shape=Shape.TRIANGLE, colour=Colour.BAD, signals=True)


def _samples(study: Study) -> int:
    return max(len(target.samples) for target in study.document.targets)


def table(study: Study) -> Table:
    targets, outlying = study.document.targets, _outlying(study)
    listed = most_urgent([target.name in outlying for target in targets])
    samples = min(_samples(study), MOST_SAMPLES)
    columns = cells(
        _("No."),
        *(amounts.heading(_("Sample %s") % (n + 1), study.result.unit) for n in range(samples)),
    )
    rows = []
    for index in listed:
        target, found = targets[index], outlying.get(targets[index].name, [])
        remark = [Cell(_remark(found), is_words=True)] if outlying else []
        rows.append(Row(target.name, [Cell(str(index + 1)), *_results(target, samples), *remark]))
    if outlying:
        columns.append(Cell(_("Outlier"), is_words=True))
    return Table(study.row_name, columns, rows, _note(study, len(listed)))


def _results(target: Target, samples: int) -> list[Cell]:
    texts = [_analyses(sample) for sample in target.samples[:samples]]
    return cells(*texts, *[NOTHING] * (samples - len(texts)))


def _analyses(sample: Sequence[float | None]) -> str:
    texts = [
        NOTHING if value is None else amounts.as_typed(value) for value in sample[:MOST_ANALYSES]
    ]
    return "; ".join([*texts, "…"] if len(sample) > MOST_ANALYSES else texts) or NOTHING


def _remark(found: Sequence[OutlyingValue]) -> str:
    reasons = list(dict.fromkeys(map(_reason, found)))
    return f"▲\u00a0{' '.join(reasons[:MOST_SAMPLES])}" if reasons else ""


def _reason(value: OutlyingValue) -> str:
    if value.level == "result":
        return _("The analyses of sample %s disagree.") % ((value.sample or 0) + 1)
    if value.level == "sample":
        return _("The samples disagree.")
    return _("Far above the others.") if value.value > value.centre else _("Far below the others.")


def _note(study: Study, shown: int) -> str:
    total, outliers = len(study.document.targets), len(study.result.outliers)
    sentences = [_("No outliers were found.")] if not outliers else []
    if shown < total and not outliers:
        sentences.append(first_rows_note(total))
    elif shown < total:
        sentences.append(
            _(
                "The table lists %(shown)s of the %(total)s rows, among them %(listed)s of the "
                "%(outliers)s with outliers. The chart shows every row."
            )
            % {"shown": shown, "total": total, "listed": min(shown, outliers), "outliers": outliers}
        )
    if _samples(study) > MOST_SAMPLES:
        sentences.append(_("Only the first %s samples of a row are listed.") % MOST_SAMPLES)
    if outliers:
        sentences.append(_("No outlier was removed."))
    return " ".join(sentences)
