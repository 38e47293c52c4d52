"""What a report prints, as named facts that can be compared with another report's."""

from typing import NamedTuple

from django.utils.translation import gettext as _

from compliance.content import Content, Item, Line
from compliance.display import notes
from compliance.engine.figures import with_unit
from compliance.results.gas import wording as gas_wording
from compliance.templatetags.reports import chance, in_words


class Fact(NamedTuple):
    """Something printed. It has changed if its `identity` has, which is more than its text."""

    text: str
    are_figures: bool = False
    identity: str = ""


Facts = dict[str, Fact]


def _joined(*parts: object) -> str:
    return ", ".join(line for part in parts if part for line in str(part).splitlines())


def of_report(content: Content) -> Facts:
    laboratory, client, sampling = content.laboratory, content.client, content.sampling
    samplers = {"client": _("the client"), "laboratory": _("the laboratory")}
    texts = {
        _("Laboratory"): _joined(laboratory.name, laboratory.address, laboratory.accreditation),
        _("Client"): _joined(client.name, client.address, client.contact),
        _("Client's reference"): content.client_reference,
        _("Received"): _joined(content.received_on),
        _("Dates of the work"): _joined(*dict.fromkeys([content.tested_from, content.tested_to])),
        _("Place of the work"): notes.place_of(content),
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


def of_item(item: Item) -> Facts:
    return {
        _("identifier"): Fact(item.identifier),
        _("description"): Fact(item.description),
        _("condition"): Fact(item.condition),
        _("adjustment"): Fact(item.adjustment),
        **{name: Fact(it, are_figures=True) for name, it in gas_wording.of_item(item).items()},
    }


def of_line(line: Line) -> Facts:
    unit, judged, point = line.measured.unit, line.judged, line.point
    figures = {
        _("result"): with_unit(line.text, unit),
        _("coverage"): "k = {}; {}".format(*notes.coverage_of(line)) if line.is_symmetric else "",
        _("notes"): " ".join(filter(None, (note(line) for note in notes.ON_RESULTS))),
    }
    texts = {
        _("method"): _joined(line.method_name, line.method_code),
        _("how it was found"): _(line.gas.basis.replace("_", " ")) if line.gas else "",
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
        figures[_("limit as specified")] = judged.as_specified
        texts[_("limit's name")] = judged.limited
        texts[_("statement")] = in_words(judged.decision)
        texts[_("specification")] = notes.citation(judged.specification)
        texts[_("decision rule")] = _joined(
            notes.citation(judged.rule), judged.agreed_on, judged.rule_wording
        )
    facts = {name: Fact(text, are_figures=True) for name, text in figures.items()}
    return facts | {name: Fact(text) for name, text in texts.items()}


def following(line: Line) -> Facts:
    """What is printed of a decision besides the facts that it follows from."""
    if not (judged := line.judged):
        return {}
    said = (note(line) for note in (*notes.ON_DECISIONS, notes.risk))
    figures = {
        _("what passes"): judged.acceptance_text or "",
        _("what fails"): judged.rejection_text or "",
        _("compared as"): judged.compared_as,
        _("notes on the statement"): " ".join(filter(None, said)),
    }
    return {name: Fact(text, are_figures=True) for name, text in figures.items()}


def summary_of(line: Line) -> str:
    """Enough to tell a result that was added or removed from the others."""
    words = [with_unit(line.text, line.measured.unit)]
    if point := line.point:
        at = with_unit(point.reference.text, point.reference.unit)
        words[0] = _("%(error)s at %(reference)s") % {"error": words[0], "reference": at}
        words.append(str(notes.STATES[point.state]).lower())
    return "; ".join([*words, *([in_words(line.judged.decision)] if line.judged else [])])
