"""The figures in an approved study's result that a budget may take as an input."""

from collections.abc import Iterator

from guardband import units
from guardband.documents import Json
from lab.offers import Estimate


def of_budget(result: Json) -> Iterator[Estimate]:
    """An accredited capability is the least that may be claimed, here as on a report."""
    for point in result.get("points") or [result]:
        for each in point["measurands"]:
            name = ", ".join(filter(None, [each["symbol"], point.get("name")]))
            standard = max(
                each["standard_uncertainty"], (each["cmc"] or 0) / each["coverage_factor"]
            )
            yield Estimate(name, each["value"], each["unit"], standard, each["effective_dof"])


def of_calibration(result: Json) -> Iterator[Estimate]:
    for each in filter(None, [*result["samples"], result["standard_addition"]]):
        figures = each["value"], result["x_unit"], each["standard_uncertainty"]
        yield Estimate(each["name"], *figures, each["effective_dof"])


def of_validation(result: Json) -> Iterator[Estimate]:
    """Proficiency tests give a spread of biases, and no one figure to correct by."""
    bias = result["bias"]
    if not bias or bias["method"] == "rounds":
        return
    value, standard = bias["value"], bias["standard_uncertainty"]
    if result["scale"] == "absolute":
        yield Estimate("bias", value, units.of_difference(result["unit"]), standard, bias["dof"])
    else:
        # Against a reference the relative figure is that of the recovery itself: u(R)/R.
        scale = abs(1 + value) if bias["method"] == "reference" else 1
        yield Estimate("recovery", 1 + value, None, scale * standard, bias["dof"])


BY_KIND = {"budget": of_budget, "calibration": of_calibration, "validation": of_validation}
