from itertools import combinations

import pytest

from budgets.display.budget.fishbone import FONT, WHITE, WIDTH
from tests.budgets.display.budget.showing import CASES, budget, crowded, normal, shown, view_of

A4_HEIGHT = 1090


def extreme():
    name = "W" * 200
    entry = normal(name, 1, 0.1) | {"description": "word " * 2000}
    entry["sources"] = [{"name": f"{n} {'測' * 40}", "status": "cancels"} for n in range(60)]
    return budget(f"{'M' * 200} = {name}", [entry])


def box(label):
    return label.left, label.baseline - FONT + 2, label.left + label.width, label.baseline + 3


def crosses(stroke, area):
    (x0, y0), (x1, y1), half = stroke.start, stroke.end, stroke.weight / 2
    left, top, right, bottom = area[0] - half, area[1] - half, area[2] + half, area[3] + half
    if max(y0, y1) < top or min(y0, y1) > bottom:
        return False
    xs = [x0, x1]
    if y0 != y1:
        ys = max(min(y0, y1), top), min(max(y0, y1), bottom)
        xs = [x0 + (x1 - x0) * (y - y0) / (y1 - y0) for y in ys]
    return min(xs) < right and max(xs) > left


@pytest.mark.parametrize("document", [*CASES, crowded(), extreme()])
def test_no_text_is_clipped_or_touches_other_text_or_a_line(document):
    diagram = view_of(document).chosen.diagram
    for spine in diagram.spines if diagram else ():
        assert spine.height <= A4_HEIGHT
        for a, b in combinations(map(box, spine.labels), 2):
            assert a[2] <= b[0] or b[2] <= a[0] or a[3] <= b[1] or b[3] <= a[1]
        for label in spine.labels:
            left, top, right, bottom = area = box(label)
            assert 0 <= left <= right <= WIDTH
            assert -spine.above <= top <= bottom <= spine.height - spine.above
            assert label.ink == WHITE or not any(crosses(s, area) for s in spine.strokes)


def test_fifteen_inputs_fold_into_three_spines_with_one_head():
    spines = view_of(crowded()).chosen.diagram.spines
    assert [bool(spine.head) for spine in spines] == [True, False, False]


def test_every_kind_of_source_has_its_own_words_and_line():
    view = view_of(crowded())
    text = shown("_fishbone", view)
    for words in ("(covered by f_recovery2)", "(cancels)", "(negligible)", "(open)", "not counted"):
        assert words in text
    assert len({style.dashes for style in view.chosen.diagram.legend}) == 6
