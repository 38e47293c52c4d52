"""What a certificate says of a gas analysis as a whole."""

from django.utils.translation import gettext as _

from compliance.content import GasAnalysis, Item
from compliance.display.figure_text import quoted
from gas.display.conditions import conditions_text
from guardband import figures


def analysed(gas: GasAnalysis) -> str:
    """Which analysis it was, and how its composition was found."""
    result = gas.calculation.result
    ways = {
        "mean": _("The measured components totalled %(total)s before normalisation."),
        "run_by_run": _("Each run was normalised; the measured total was %(total)s on average."),
        "by_difference": _("Nothing was normalised; the measured components total %(total)s."),
    }
    text = _("Analysis %(id)d of %(moment)s; runs: %(runs)d.") + " " + ways[result["normalisation"]]
    return text % {
        "id": gas.id,
        "moment": f"{gas.analysed_at:%Y-%m-%d %H:%M} UTC{gas.analysed_at:%z}".removesuffix("+0000"),
        "runs": result["runs"],
        "total": figures.percent(result["raw_total"], 2),
    }


def alone(gas: GasAnalysis) -> str:
    """A pure gas would otherwise seem to be certified as exactly 100 mol %."""
    result = gas.calculation.result
    found = [each["name"] for each in result["components"] if each.get("raw_mole_fraction")]
    if len(found) != 1 or result["normalisation"] == "by_difference":
        return ""
    return _(
        "Only %s was detected, so its fraction follows from the normalisation alone and does not "
        "show its purity."
    ) % quoted(found[0])


def propagation(gas: GasAnalysis) -> str:
    if gas.calculation.result["propagation"] == "full":
        return _(
            "Uncertainty is by full propagation (%s), in which all runs share the calibration's "
            "uncertainty."
        ) % quoted("JCGM 100, 5.2")
    return _(
        "Uncertainty is by the equations of ISO 6974-2 as the laboratory's software reads them, "
        "which divide the calibration's variance by the number of runs. Full propagation can give "
        "a larger one."
    )


def properties(item: Item) -> str:
    gas = item.gas
    if not (
        gas and gas.conditions and any(it.gas and it.gas.kind == "property" for it in item.lines)
    ):
        return ""
    text = _(
        "Properties are those of the real gas, for %s. They are calculated from the whole "
        "composition and its covariance, with the formulas and constants of ISO 6976:2016."
    ) % conditions_text(gas.conditions)
    stand_ins = [
        _("%(name)s is taken as %(substance)s.") % {"name": quoted(name), "substance": substance}
        for name, substance in gas.substances.items()
    ]
    return " ".join([text, *stand_ins])


def unlisted(item: Item) -> str:
    listed = sum(1 for line in item.lines if line.gas and line.gas.kind == "component")
    count = len(item.gas.calculation.result["components"]) if item.gas else 0
    if listed == count:
        return ""
    return _("%(listed)d of its %(count)d components are listed.") % {
        "listed": listed,
        "count": count,
    }


def standards(gas: GasAnalysis) -> str:
    sentences = [
        _("Working standard: %(name)s, certificate %(number)s of %(day)s%(traceability)s.")
        % {
            "name": quoted(f"{each.name}, {each.identifier}"),
            "number": quoted(each.certificate),
            "day": each.calibrated_on.isoformat(),
            "traceability": f" ({quoted(each.traceability)})" if each.traceability else "",
        }
        for each in gas.standards
    ]
    if sentences and gas.typed:
        message = _("The standard's content of %s was entered by the laboratory instead.")
        sentences.append(message % quoted(", ".join(gas.typed)))
    return " ".join(sentences)


def of_item(item: Item) -> dict[str, str]:
    """By what an amendment calls each."""
    if not (gas := item.gas):
        return {}
    return {
        _("gas analysis"): " ".join(filter(None, [analysed(gas), alone(gas), unlisted(item)])),
        _("working standard"): standards(gas),
        _("propagation"): propagation(gas),
        _("properties"): properties(item),
    }
