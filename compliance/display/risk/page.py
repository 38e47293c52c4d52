"""The result page of a risk study."""

import math

from django.utils.translation import gettext as _

from compliance.display.risk.charts import inwards, items_chart, risks_chart
from compliance.engine.risk.document import RiskDocument
from compliance.engine.risk.inspection import Inspection, Shares
from compliance.engine.risk.rating import inspection_of
from compliance.engine.risk.result import RiskResult
from compliance.engine.risk.statements import SMALLEST_SHARE, accepted_text, share_text, stated_band
from compliance.rules.proposal import gives_rule, multiple_of_expanded
from guardband import figures
from guardband.documents import Json, parse
from lab.display import amounts
from lab.display.pieces import Cell, Headline, Row, Table, cells

# Guard bands to compare, as multiples of U.
USUAL_BANDS = (0, 0.25, 0.5, 0.83, 1, 1.5)


def display(document: Json, result: Json) -> Json:
    stated, found = parse(RiskDocument, document), RiskResult.model_validate(result)
    inspection = inspection_of(stated, found.standard_uncertainty)
    outcome = {
        "result": found,
        "headline": _headline(stated, found),
        "risks_chart": risks_chart(stated, found, inspection),
        "items_chart": items_chart(stated, found, inspection),
        "figures": _figures(stated, found),
        "bands": _bands(stated, found, inspection),
    }
    return {"outcome": outcome, "offer": gives_rule(found)}


def _share(share: float) -> str:
    if share < SMALLEST_SHARE:
        return f"<\u00a0{amounts.relative(SMALLEST_SHARE, 1)}"
    return share_text(share).replace(" ", "\u00a0")


def _band(stated: RiskDocument, result: RiskResult) -> str:
    assert result.guard_band is not None
    if not stated.specification:
        return f"{figures.written(multiple_of_expanded(stated, result))}\u00a0×\u00a0U"
    return amounts.with_unit(figures.written(stated_band(stated, result.guard_band)), result.unit)


def _headline(stated: RiskDocument, result: RiskResult) -> Headline:
    risks = {"consumer": _share(result.consumer_risk), "producer": _share(result.producer_risk)}
    both = _("%(consumer)s false accepts, %(producer)s false rejects") % risks
    if result.guard_band is None:
        return Headline(_("No item can be accepted"), _("The guard bands leave no room."))
    if not stated.rule.target:
        return Headline(both, _("The consumer's and the producer's risk, as shares of all items."))
    found = _("Guard band of %s") % _band(stated, result)
    return Headline(
        found if result.guard_band else _("No guard band is needed"),
        _("Of all items: %s.") % both,
    )


def _figures(stated: RiskDocument, result: RiskResult) -> Table:
    shares = {
        _("Items that conform"): result.conforming_fraction,
        _("Items that are accepted"): result.accepted_fraction or None,
        _("Consumer's risk: accepted, but do not conform"): result.consumer_risk,
        _("The same, as a share of the accepted items"): result.conditional_consumer_risk,
        _("Producer's risk: rejected, but conform"): result.producer_risk,
        _("Probability that the one item conforms"): result.probability_of_conformity,
    }
    sizes = {
        _("Standard deviation of the items"): result.process_standard_deviation,
        _("Standard uncertainty u"): result.standard_uncertainty,
        _("Expanded uncertainty U"): result.expanded_uncertainty,
    }
    ratios = {
        _("Test uncertainty ratio"): result.test_uncertainty_ratio,
        _("Measurement capability index"): result.capability_index,
    }
    texts = {name: _share(share) for name, share in shares.items() if share is not None}
    if result.guard_band is not None:
        texts[_("Readings accepted")] = accepted_text(stated, result.guard_band)
    texts |= {name: amounts.amount(size, result.unit) for name, size in sizes.items()}
    texts |= {name: amounts.short(ratio) for name, ratio in ratios.items() if ratio}
    note = _(
        "These risks hold for the items as a whole, and only while they are spread as assumed. "
        "One item that reads near a limit runs a higher risk, which each report states."
    )
    return Table("", [], [Row(name, cells(text)) for name, text in texts.items()], note)


def _bands(stated: RiskDocument, result: RiskResult, inspection: Inspection) -> Table:
    way, expanded, own = inwards(stated), result.expanded_uncertainty, result.guard_band
    usual = [each * expanded for each in USUAL_BANDS]
    bands = [
        band
        for band in usual
        if way * band < inspection.half_width and not (own is not None and math.isclose(band, own))
    ]
    rows = {
        band: Row(amounts.short(band), _cells(band / expanded, inspection.shares(way * band)))
        for band in bands
    }
    if own is not None:
        name = _("%s (this study)") % figures.written(stated_band(stated, own))
        rows[own] = Row(name, _cells(own / expanded, result), "chosen marked")
    return Table(
        amounts.heading(_("Guard band"), result.unit),
        cells(_("Times U"), _("Consumer's risk"), _("Producer's risk")),
        [rows[band] for band in sorted(rows)],
    )


def _cells(multiple: float, risks: Shares | RiskResult) -> list[Cell]:
    return cells(amounts.short(multiple), _share(risks.consumer_risk), _share(risks.producer_risk))
