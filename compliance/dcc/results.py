"""A calibration's points as a DCC's `measurementResults`. The figures are those of the PDF."""

from xml.etree.ElementTree import Element

from compliance.content import Content, Item, Judged, Line
from compliance.dcc.elements import Child, element, identified, leaf, name, some, text
from compliance.dcc.units import unit_for
from compliance.display import notes
from compliance.display.certificate import Layout, PointTable
from compliance.engine.conformity.rule import Decision
from compliance.engine.conformity.wording import OUTCOMES
from compliance.engine.figures import about, with_unit
from guardband.rounding import plain, shortest

CONFORMITY = {
    Decision.PASS: "pass",
    Decision.FAIL: "fail",
    Decision.CONDITIONAL_PASS: "conditionalPass",
    Decision.CONDITIONAL_FAIL: "conditionalFail",
}


def item_id(number: int) -> str:
    return f"item{number}"


def measurement_results(layout: Layout) -> Element:
    return element(
        "measurementResults",
        *(
            _of_table(layout.content, number, item, table)
            for number, (item, tables) in enumerate(layout.point_tables, 1)
            for table in tables
        ),
    )


def _of_table(content: Content, number: int, item: Item, table: PointTable) -> Element:
    first = table.first
    method = element("usedMethod", name(first.method_name), leaf("reference", first.method_code))
    return element(
        "measurementResult",
        name(f"{first.measurand}, {item.identifier}: {table.state.lower()}"),
        element("usedMethods", method),
        _equipment(content),
        some("influenceConditions", _conditions(content), _adjustment(item, first)),
        element("results", *(_result(at, line) for at, line in table.rows)),
        refId=item_id(number),
    )


def _equipment(content: Content) -> Child:
    standards = (
        element(
            "measuringEquipment",
            name(each.name),
            text("description", each.traceability),
            element(
                "identifications",
                identified("calibrationLaboratory", each.identifier),
                identified("other", each.certificate, f"Certificate of {each.calibrated_on}"),
            ),
        )
        for each in content.standards
    )
    return some("measuringEquipments", *standards)


def _conditions(content: Content) -> Child:
    data = some("data", text("text", content.conditions))
    return None if data is None else element("influenceCondition", name("Conditions"), data)


def _adjustment(item: Item, line: Line) -> Child:
    assert line.point
    data = some("data", text("text", item.adjustment))
    status = "afterAdjustment" if line.point.state == "as_left" else "beforeAdjustment"
    if data is None:
        return None
    return element("influenceCondition", name("Adjustment or repair"), leaf("status", status), data)


def _result(number: int, line: Line) -> Element:
    point = line.point
    assert point
    said = (words(line) for words in (*notes.ON_SOURCES, *notes.ON_RESULTS))
    typed = (("Reference value", "referenceValue"), ("Indication", "measuredValue"))
    figures = (
        element("quantity", name(words), *_value(line, it.text, it.unit), refType=f"basic_{kind}")
        for (words, kind), it in zip(typed, (point.reference, point.indication), strict=True)
    )
    error = element(
        "quantity",
        name("Error"),
        *_value(line, line.figures[0], line.measured.unit, is_error=True),
        _conformity(line, line.judged) if line.judged else None,
        refType="basic_measurementError",
    )
    return element(
        "result",
        name(f"Result {number}"),
        text("description", *said),
        element("data", *figures, error),
    )


def _value(
    line: Line, printed: str, unit: str, *, is_error: bool = False, is_limit: bool = False
) -> list[Child]:
    """A real number with a D-SI unit; where that would be a guess, the printed words."""
    is_checked = line.measured.calculation.document.get("check_units", True)
    written, measured = unit_for(unit, is_checked=is_checked), line.measured
    k = about(measured.coverage_factor, 3)
    shown = f"{with_unit(line.text, unit)}, k = {k}" if is_error else with_unit(printed, unit)
    if written is None or (is_error and measured.coverage_factor < 1):
        return [text("noQuantity", shown)]
    uncertainty = None
    if is_error:
        uncertainty = element(
            "si:expandedUnc",
            leaf("si:uncertainty", written.number(line.figures[1], is_difference=True)),
            leaf("si:coverageFactor", k),
            leaf("si:coverageProbability", _fraction(measured.coverage_probability)),
        )
    number = leaf("si:value", written.number(printed, is_difference=is_error or is_limit))
    is_converted = written.scale != 1 or written.offset
    return [
        text("description", f"Printed as {shown}") if is_converted else None,
        element("si:real", number, leaf("si:unit", written.text), uncertainty),
    ]


def _fraction(probability: float) -> str:
    """Four digits, and more where those would make it 1."""
    return next(it for digits in range(4, 19) if (it := about(probability, digits)) != "1")


def _conformity(line: Line, judged: Judged) -> Element:
    ends = {"Tolerance": judged.limits, "Acceptance": judged.acceptance_limits}
    if judged.decision is Decision.NO_DECISION:
        del ends["Acceptance"]
    limits = (
        element(
            "quantity",
            name(f"{kind} limit, {side}"),
            *_value(line, plain(shortest(at)), line.measured.unit, is_limit=True),
            refType=f"basic_{kind.lower()}Limit{side.title()}",
        )
        for kind, both in ends.items()
        for side, at in dict(both or ()).items()
        if at is not None
    )
    declaration = text(
        "declaration",
        f"Outcome: {OUTCOMES[judged.decision]}.",
        f"Specification: {notes.citation(judged.specification)}.",
        f"Decision rule: {notes.citation(judged.rule)}.",
        judged.calculation.result["rule_statement"],
    )
    outcome = leaf("conformity", CONFORMITY.get(judged.decision))
    said = element(
        "metaData", declaration, outcome, element("data", *limits), refType="basic_conformity"
    )
    return element("measurementMetaData", said)
