"""What an amended report says that the one it replaces did not (ISO/IEC 17025, 7.8.8)."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import count
from typing import NamedTuple, TypeVar

from django.utils.translation import gettext as _

from compliance.content import Amendment, Approval, Change, Content, Item, Line
from compliance.display.facts import Fact, Facts, following, of_item, of_line, of_report, summary_of
from compliance.editor.sheet import ReportSheet
from compliance.models import Report

T = TypeVar("T")

# What two things must share to be taken for one, and whether that will do where several share it.
Likeness = tuple[Callable[[T], Hashable], bool]


class KeyedRow(NamedTuple):
    """A key outlasts editing in the browser, but not the API's replacing of all items."""

    key: str
    line: Line
    number: int


class KeyedItem(NamedTuple):
    key: str
    item: Item
    rows: list[KeyedRow]


def _printed(row: KeyedRow) -> Hashable:
    return row.line.measurand, *of_line(row.line).items()


def _test(row: KeyedRow) -> Hashable:
    line, point = row.line, row.line.point
    return line.measurand, line.method_name, point and (point.state, point.reference.value)


ROW_LIKENESS: list[Likeness[KeyedRow]] = [
    (lambda row: (row.key, row.line.measurand), True),
    (_printed, True),
    (_test, False),
    (lambda row: row.line.measurand, False),
]
ITEM_LIKENESS: list[Likeness[KeyedItem]] = [
    (lambda it: it.key, True),
    (lambda it: it.item.identifier, False),
    (lambda it: tuple(map(_printed, it.rows)), True),
    (lambda it: it.item.description, False),
]


def amendment(original: Report, sheet: ReportSheet, content: Content, reason: str) -> Amendment:
    assert original.submission
    approval, before = Approval.model_validate(original.approval), original.submission.content
    changes, changed = list(_differences("", of_report(before), of_report(content))), []
    earlier = ReportSheet.model_validate(original.sheet)
    for old, new in _paired(_items(earlier, before), _items(sheet, content), ITEM_LIKENESS):
        either = new or old
        assert either
        name = _("Item %s") % either.item.identifier
        changes += _differences(f"{name}: ", *(of_item(it.item) if it else {} for it in (old, new)))
        for was, now in _paired(old.rows if old else [], new.rows if new else [], ROW_LIKENESS):
            found = list(_of_rows(name, was, now))
            changes += found
            changed += [now.number] if now and found else []
    return Amendment(
        report=original.pk,
        number=approval.number,
        day=approval.day,
        reason=reason,
        changes=changes,
        changed_results=sorted(changed),
    )


def _items(sheet: ReportSheet, content: Content) -> list[KeyedItem]:
    numbers = count(1)
    return [
        KeyedItem(
            typed.key,
            item,
            [
                KeyedRow(row.key, line, next(numbers))
                for row, line in zip(typed.rows, item.lines, strict=True)
            ],
        )
        for typed, item in zip(sheet.items, content.items, strict=True)
    ]


def _paired(
    before: Sequence[T], after: Sequence[T], likenesses: Sequence[Likeness[T]]
) -> Iterator[tuple[T | None, T | None]]:
    """Each new thing with the old one that it stands for, if that is sure; then those gone."""
    left, found = dict(enumerate(before)), dict[int, T]()
    for key, is_sure in likenesses:
        groups: dict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
        for at, old in left.items():
            groups[key(old)][0].append(at)
        for at in (at for at in range(len(after)) if at not in found):
            groups[key(after[at])][1].append(at)
        for olds, news in groups.values():
            if is_sure or len(olds) == len(news) == 1:
                found |= {new: left.pop(old) for old, new in zip(olds, news, strict=False)}
    yield from ((found.get(at), new) for at, new in enumerate(after))
    yield from ((old, None) for old in left.values())


def _of_rows(item: str, was: KeyedRow | None, now: KeyedRow | None) -> Iterator[Change]:
    either = now or was
    assert either
    name = f"{_('Result %d') % now.number if now else item}, {either.line.measurand}"
    if not (was and now):
        before, after = (summary_of(it.line) if it else "" for it in (was, now))
        yield Change(subject=name, before=before, after=after, are_figures=True)
        return
    found = list(_differences(f"{name}: ", of_line(was.line), of_line(now.line)))
    # These move with the result, and are news only when nothing else is.
    yield from found or _differences(f"{name}: ", following(was.line), following(now.line))


def _differences(prefix: str, before: Facts, after: Facts) -> Iterator[Change]:
    for name in before | after:
        old, new = (side.get(name, Fact("")) for side in (before, after))
        if (old.text, old.identity) != (new.text, new.identity):
            yield Change(
                subject=f"{prefix}{name}",
                before=old.text,
                after=_("replaced") if old.text == new.text else new.text,
                are_figures=old.are_figures or new.are_figures,
            )
