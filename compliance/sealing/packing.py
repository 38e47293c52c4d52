"""Making the attachment from a report's frozen content."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import cast

from django.utils.translation import gettext as _

from compliance.content import Calculation, Content, Item, Judged, Line
from compliance.display.notes import coverage_of
from compliance.sealing import attachment, rows
from compliance.sealing.attachment import (
    Attachment,
    Figure,
    FirstStage,
    GasPart,
    Point,
    Row,
    Statement,
)
from compliance.sealing.figures import SHAPES, figures_of
from compliance.sealing.recomputing import disagreements, recompute
from compliance.sealing.scrubbing import scrub_budget, scrub_stages
from compliance.templatetags.reports import chance
from guardband import limits
from guardband.documents import Json
from guardband.errors import DocumentError


def pack(content: Content, number: str) -> bytes:
    """Refuses a row whose printed figures do not follow from what would be attached."""
    analyses: list[attachment.Calculation] = []
    checked: list[Row] = []
    for item in content.items:
        with _naming_the_row(len(checked) + 1):
            analyses += [_gas_analysis(item.gas.calculation)] if item.gas else []
        for line in item.lines:
            with _naming_the_row(len(checked) + 1):
                checked.append(_checked_row(len(checked) + 1, item, line, analyses))
    packed = Attachment(
        format=1,
        report=number,
        software_version=content.software_version,
        rows=checked,
        gas_analyses=analyses,
    ).as_bytes()
    if len(packed) > limits.UNPACKED_BYTES:
        message = _("This report's calculations are over the %d MB that can be attached. Split it.")
        raise DocumentError.at(message=message % (limits.UNPACKED_BYTES // 1_000_000))
    return packed


@contextmanager
def _naming_the_row(number: int) -> Iterator[None]:
    try:
        yield
    except DocumentError as error:
        message = _(
            "Result %(number)d does not recompute as it was approved, so it cannot be sealed "
            "(%(why)s). Guardband may have been updated since it was submitted."
        )
        raise DocumentError.at(message=message % {"number": number, "why": error}) from None


def _checked_row(
    number: int, item: Item, line: Line, analyses: list[attachment.Calculation]
) -> Row:
    """The item's gas analysis, if it has one, is the last of `analyses`."""
    row = _row(number, item, line)
    if line.gas:
        part = GasPart(analysis=len(analyses), quantity=f"{line.gas.kind}:{line.gas.name}")
        row = row.model_copy(update={"gas": part})
    if faults := rows.incoherences(row, analyses):
        raise DocumentError.at(message=faults[0])
    return row


def _gas_analysis(frozen: Calculation) -> attachment.Calculation:
    """Its document has fitted curves and no words of the study, so all of it can be attached."""
    return attachment.Calculation(document=frozen.document, result=recompute(frozen.document))


def _row(number: int, item: Item, line: Line) -> Row:
    factor, probability = coverage_of(line)
    return Row(
        number=number,
        item=", ".join(filter(None, [item.description, item.identifier])),
        measurand=line.measurand,
        method=", ".join(filter(None, [line.method_name, line.method_code])),
        provider=line.outside.provider if line.outside else None,
        text=line.text,
        unit=line.measured.unit,
        symbol=line.pin.symbol if line.pin else "",
        coverage_factor=factor,
        coverage_probability=probability,
        less_than=line.less_than,
        point=_point(line),
        first_stage=_first_stage(line),
        statement=_statement(line.judged) if line.judged else None,
        calculations=dict(_calculations(line)),
    )


def _point(line: Line) -> Point | None:
    if not (point := line.point):
        return None
    pin = line.pin
    return Point(
        state=point.state,
        reference=Figure(symbol=pin.reference_input if pin else "", text=point.reference.text),
        indication=Figure(symbol=pin.indication_input if pin else "", text=point.indication.text),
    )


def _first_stage(line: Line) -> FirstStage | None:
    if not (first := line.first_stage):
        return None
    symbol = first.pin.symbol if first.pin else ""
    return FirstStage(
        text=first.text, unit=first.measured.unit, symbol=symbol, decision=first.decision
    )


def _statement(judged: Judged) -> Statement:
    return Statement(
        limits=judged.limits_text,
        acceptance=judged.acceptance_text,
        rejection=judged.rejection_text,
        compared_as=judged.compared_as,
        probability=chance(judged.probability_of_conformity),
        decision=judged.decision,
    )


def _calculations(line: Line) -> Iterator[tuple[attachment.Part, attachment.Calculation]]:
    last = {each.input.symbol for each in line.entries}
    first = {each.input.symbol for each in (line.first_stage or line).entries}
    for part, frozen in line.calculations.items():
        if frozen.document["kind"] == "budget":
            document = scrub_budget(frozen.document, first if "first_stage" in part else last)
        else:
            document = scrub_stages(frozen.document, first, last)
        yield cast(attachment.Part, part), _calculation(document, frozen)


def _calculation(document: Json, frozen: Calculation) -> attachment.Calculation:
    """Results are made anew, since a frozen budget's has the names that were taken out.

    A decision keeps its own if that still holds: it is printed, and other draws would move it.
    """
    fresh = recompute(document)
    if document["kind"] == "conformity":
        result = figures_of(frozen.result, SHAPES["conformity"])
        kept = attachment.Calculation(document=document, result=result)
        if not disagreements(kept, fresh):
            return kept
    return attachment.Calculation(document=document, result=fresh)
