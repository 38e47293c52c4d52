"""What an amended report says that the one it replaces did not (ISO/IEC 17025, 7.8.8)."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import count
from typing import NamedTuple, TypeVar

from django.utils.translation import gettext as _

from compliance import notes
from compliance.content import Amendment, Approval, Change, Content, Item, Line
from compliance.engine.figures import with_unit
from compliance.models import Report
from compliance.templatetags.reports import chance, in_words

T = TypeVar("T")


class Fact(NamedTuple):
    """Something printed. It has changed if its `identity` has, which is more than its text."""

    text: str
    are_figures: bool = False
    identity: str = ""


Facts = dict[str, Fact]


def amendment(original: Report, content: Content, reason: str) -> Amendment:
    assert original.submission
    approval, before = Approval.model_validate(original.approval), original.submission.content
    changes, changed = list(_differences("", _of_report(before), _of_report(content))), []
    numbers = {id(line): number for line, number in zip(content.lines, count(1))}
    for old, new in _paired(before.items, content.items, lambda it: it.identifier, lambda it: ""):
        item = new or old
        assert item
        name = _("Item %s") % item.identifier
        changes += _differences(f"{name}: ", _of_item(old), _of_item(new))
        lines = [each.lines if each else [] for each in (old, new)]
        for was, now in _paired(lines[0], lines[1], _identity, lambda it: it.measurand):
            found = list(_of_line_pair(name, was, now, numbers.get(id(now))))
            changes += found
            changed += [numbers[id(now)]] if now and found else []
    return Amendment(
        report=original.pk,
        number=approval.number,
        day=approval.day,
        reason=reason,
        changes=changes,
        changed_results=sorted(changed),
    )


def _paired(
    before: Sequence[T], after: Sequence[T], *keys: Callable[[T], Hashable]
) -> Iterator[tuple[T | None, T | None]]:
    """Each new thing with the old one that has its key, the closest key first; then those gone."""
    left, found = dict(enumerate(before)), dict[int, T]()
    for key in keys:
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for at, old in left.items():
            waiting[key(old)].append(at)
        for at, new in enumerate(after):
            if at not in found and waiting[key(new)]:
                found[at] = left.pop(waiting[key(new)].popleft())
    yield from ((found.get(at), new) for at, new in enumerate(after))
    yield from ((old, None) for old in left.values())


def _identity(line: Line) -> Hashable:
    point = (line.point.state, line.point.reference.value) if line.point else None
    return line.measurand, line.method_name, point


def _of_line_pair(
    item: str, was: Line | None, now: Line | None, number: int | None
) -> Iterator[Change]:
    line = now or was
    assert line
    name = _("Result %d") % number if number else item
    if was and now:
        yield from _differences(f"{name}, {line.measurand}: ", _of_line(was), _of_line(now))
        return
    before, after = (with_unit(it.text, it.measured.unit) if it else "" for it in (was, now))
    yield Change(subject=f"{name}, {line.measurand}", before=before, after=after, are_figures=True)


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


def _joined(*parts: object) -> str:
    return ", ".join(line for part in parts if part for line in str(part).splitlines())


def _of_report(content: Content) -> Facts:
    laboratory, client, sampling = content.laboratory, content.client, content.sampling
    samplers = {"client": _("the client"), "laboratory": _("the laboratory")}
    texts = {
        _("Laboratory"): _joined(laboratory.name, laboratory.address, laboratory.accreditation),
        _("Client"): _joined(client.name, client.address, client.contact),
        _("Client's reference"): content.client_reference,
        _("Received"): _joined(content.received_on),
        _("Dates of the work"): _joined(content.tested_from, content.tested_to),
        _("Place of the work"): content.place,
        _("Sampled by"): samplers[content.sampled_by],
        _("Conditions"): content.conditions,
        _("Deviations from the method"): content.deviations,
        _("Data supplied by the client"): content.client_data,
        _("Opinions and interpretations"): content.opinion.text if content.opinion else "",
        _("Remarks"): content.remarks,
        _("Traceability"): content.traceability,
        _("Standards used"): "; ".join(
            _joined(it.name, it.identifier, it.certificate, it.calibrated_on, it.traceability)
            for it in content.standards
        ),
        _("Next calibration"): _joined(content.recalibrate_by),
    }
    facts = {name: Fact(text) for name, text in texts.items()}
    pictures = {_("Logo"): laboratory.logo_id}
    if sampling:
        details = _joined(sampling.day, sampling.place, sampling.plan, sampling.conditions)
        facts[_("Sampling")], pictures[_("Place of sampling")] = Fact(details), sampling.picture
    return facts | {name: Fact(_("a picture"), identity=it) for name, it in pictures.items() if it}


def _of_item(item: Item | None) -> Facts:
    if not item:
        return {}
    return {
        _("identifier"): Fact(item.identifier),
        _("description"): Fact(item.description),
        _("condition"): Fact(item.condition),
        _("adjustment"): Fact(item.adjustment),
    }


def _of_line(line: Line) -> Facts:
    unit, judged, point = line.measured.unit, line.judged, line.point
    figures = {
        _("result"): with_unit(line.text, unit),
        _("coverage"): "k = {}; {}".format(*notes.coverage_of(line)) if line.is_symmetric else "",
        _("notes"): " ".join(filter(None, (note(line) for note in notes.ON_RESULTS))),
    }
    texts = {
        _("method"): _joined(line.method_name, line.method_code),
        _("provider"): notes.provider(line),
        _("first measurement"): notes.first_stage(line),
        _("data from the client"): _("used") if line.uses_client_data else "",
    }
    if point:
        figures[_("reference")] = with_unit(point.reference.text, point.reference.unit)
        figures[_("indication")] = with_unit(point.indication.text, point.indication.unit)
        texts[_("state")] = str(notes.STATES[point.state])
    if judged:
        figures[_("limit")] = with_unit(judged.limits_text, unit)
        figures[_("probability of conformity")] = chance(judged.probability_of_conformity)
        texts[_("statement")] = in_words(judged.decision)
        texts[_("specification")] = notes.citation(judged.specification)
        texts[_("decision rule")] = _joined(
            notes.citation(judged.rule), judged.agreed_on, judged.rule_wording
        )
    facts = {name: Fact(text, are_figures=True) for name, text in figures.items()}
    return facts | {name: Fact(text) for name, text in texts.items()}
