"""A result that another laboratory measured, printed with the digits that it gave."""

from decimal import Decimal

from django.utils.translation import gettext as _

from compliance.content import Figure, Measured, Outside, Point, State
from compliance.editor.noting import Part
from compliance.editor.sheet import OutsideSheet
from compliance.engine.magnitudes import LARGEST, SMALLEST
from compliance.results import censoring
from compliance.results.calculating import calculate
from compliance.results.measurement import Measurement, budget_measured, measurand_of
from compliance.results.observing import Observation
from compliance.results.sampled import RESULT, stated_stage
from guardband.documents import Caution, Json
from guardband.errors import DocumentError
from guardband.numbers import read_digits
from guardband.rounding import plain, round_result
from guardband.units import resolve
from lab.method_sampling import why_no_ratio

LONGEST_UNIT = 100
USUAL_FACTORS = (1, 10)


def observe(
    sheet: OutsideSheet, part: Part, *, is_judged: bool, state: State | None
) -> Observation | None:
    """`state` is given on a calibration certificate. An unjudged bound needs no uncertainty."""
    before = part.findings.count
    named = {
        "provider": part.text("provider", sheet.provider, _("the provider's name")),
        "reference": part.text("report", sheet.report),
        "measurand": part.text("measurand", sheet.measurand, _("what was measured")),
    }
    method = part.text("method", sheet.method, _("the provider's method"))
    unit = part.text("unit", sheet.unit, longest=LONGEST_UNIT)
    is_bound = state is None and sheet.value.strip().startswith("<")
    value = part.read("value", sheet.value, _bound if is_bound else _number, _("the result"))
    needs = is_judged or not is_bound or bool(sheet.uncertainty.strip())
    size = part.read("uncertainty", sheet.uncertainty, _size, _("its uncertainty") * needs)
    factor = part.read("coverage_factor", sheet.coverage_factor, _factor, _("its k") * needs)
    point = _point(sheet, part, unit, state) if state else None
    if value is None or part.findings.count > before:
        return None
    with part.noting_refusals({name: name for name in ("uncertainty_in", "value")}):
        is_percent = _is_percent(sheet, unit, value) and size is not None
        stated = f"{plain(size)} %" if is_percent and size else ""
        measurement = _measurement(value, unit, size or Decimal(0), is_percent, factor)
        if is_bound:
            measurement = censoring.as_less_than(measurement, float(value))
        return Observation(
            measurement,
            method,
            less_than=float(value) if is_bound else None,
            is_bound_only=is_bound,
            outside=Outside(**named, stated=stated),
            point=point,
            warnings=[_unexplained_error()] if point and not point.is_plain_difference else [],
        )
    return None


def _measurement(
    value: Decimal, unit: str, size: Decimal, is_percent: bool, factor: Decimal | None
) -> Measurement:
    expanded = float(abs(value) * size / 100 if is_percent else size)
    measured = as_stated(float(value), unit, expanded, float(factor or 2))
    shown = round_result(float(value), expanded).uncertainty if is_percent else size
    measured = measured.model_copy(update={"text": f"{plain(value)} ± {plain(shown)}"})
    stage = stated_stage(measured) | {"expanded_uncertainty": expanded}
    return Measurement(measured, stage, _is_known(unit), [])


def as_stated(value: float, unit: str, expanded: float, k: float) -> Measured:
    """A result that was worked out elsewhere, as a budget of one input."""
    units = {"unit": unit} if unit else {}
    stated = {"name": "as stated", "expanded_uncertainty": expanded, "coverage_factor": k}
    document: Json = {
        "kind": "budget",
        "model": [f"{RESULT} = x"],
        "measurands": [{"symbol": RESULT, **units}],
        "inputs": [{"symbol": "x", "value": value, **units, "components": [stated]}],
        "coverage": {"factor": k},
        "check_units": False,
    }
    calculation = calculate(document)
    return budget_measured(calculation, measurand_of(calculation, RESULT))


def _point(sheet: OutsideSheet, part: Part, unit: str, state: State) -> Point | None:
    reference = part.read("reference", sheet.reference, _number, _("the reference value"))
    indication = part.read("indication", sheet.indication, _number, _("the indication"))
    error = part.read("value", sheet.value, _number)
    if reference is None or indication is None or error is None:
        return None
    # Each of the three may have been rounded to the error's last digit.
    rounding = Decimal("1.5").scaleb(int(error.as_tuple().exponent))
    difference = indication - reference
    is_plain = abs(error - difference) <= rounding
    if error * difference < 0 and abs(error + difference) <= rounding:
        message = _(
            "This is the reference value less the indication, which is a correction. A certificate "
            "prints the error: change its sign."
        )
        part.refuse("value", message)
    return Point(
        state=state,
        name="",
        reference=Figure(value=float(reference), unit=unit, text=plain(reference)),
        indication=Figure(value=float(indication), unit=unit, text=plain(indication)),
        is_plain_difference=is_plain,
        is_raised_to_cmc=False,
    )


def _unexplained_error() -> Caution:
    message = _(
        "The error is not the indication less the reference value. Check all three against the "
        "provider's certificate."
    )
    return Caution(code="error_not_difference", message=message)


def _is_percent(sheet: OutsideSheet, unit: str, value: Decimal) -> bool:
    if sheet.uncertainty_in not in ("unit", "percent"):
        raise DocumentError.at("uncertainty_in", message=_("Choose what the uncertainty is in."))
    if sheet.uncertainty_in == "percent" and (not value or why_no_ratio(unit)):
        message = _("A share of this result means nothing. Give the uncertainty in its unit.")
        raise DocumentError.at("uncertainty_in", message=message)
    return sheet.uncertainty_in == "percent"


def _is_known(unit: str) -> bool:
    try:
        resolve(unit or None)
    except DocumentError:
        return False
    return True


def _number(text: str) -> Decimal:
    number = read_digits(text)
    if number and not SMALLEST <= abs(number) <= LARGEST:
        raise DocumentError.at(message=_("This is too large or too small to report."))
    return number


def _bound(text: str) -> Decimal:
    censoring.bound_in(text)
    return _number(text.strip().removeprefix("<"))


def _size(text: str) -> Decimal:
    if (size := _number(text)) <= 0:
        raise DocumentError.at(message=_("This must be above zero."))
    return size


def _factor(text: str) -> Decimal:
    if not USUAL_FACTORS[0] <= (factor := read_digits(text)) <= USUAL_FACTORS[1]:
        raise DocumentError.at(message=_("A coverage factor is from 1 to 10, and usually 2."))
    return factor
