"""A stored decision rule in words: the one text of its pages, its editor and the certificate."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from compliance.engine.conformity.rule import Rule
from compliance.engine.conformity.wording import closing_sentences, rule_sentences
from compliance.models import DecisionRule

TYPED = {"reference": None, "notes": None}


@dataclass(frozen=True)
class Wording:
    """`generated` is what the product words; `source` closes it with what people typed."""

    generated: str
    source: str

    @property
    def text(self) -> str:
        return f"{self.generated} {self.source}".strip()


def describe(record: DecisionRule, rule: Rule, second: Rule | None, unit: str | None) -> Wording:
    """`rule` and `second` are the record's rules, with their amounts already in `unit`."""
    generated = [
        *rule_sentences(rule, unit),
        *_distribution(record),
        *_low_results(record),
        *_second_stage(rule, second, unit),
    ]
    return Wording(" ".join(generated), _source(rule, second or rule))


def _source(rule: Rule, second: Rule) -> str:
    """One stage's source must not pass for the other's."""
    first, last = (" ".join(closing_sentences(each)) for each in (rule, second))
    if first == last:
        return first
    stages = [
        (_("For the first measurement: %s"), first),
        (_("For the second measurement: %s"), last),
    ]
    return " ".join(words % text for words, text in stages if text)


def _distribution(record: DecisionRule) -> Iterator[str]:
    if record.distribution == DecisionRule.Distribution.LOGNORMAL:
        yield _("The distribution is taken to be lognormal, with the result as its median.")
    if record.distribution == DecisionRule.Distribution.MONTE_CARLO:
        yield _("The distribution is that of a Monte Carlo simulation of the uncertainty budget.")


def _low_results(record: DecisionRule) -> Iterator[str]:
    if record.low_results == DecisionRule.LowResults.CENSORED:
        yield _(
            "A result under the quantification limit is judged as less than that limit: it is "
            "decided only if every value under that limit would have the same outcome."
        )


def _second_stage(rule: Rule, second: Rule | None, unit: str | None) -> Iterator[str]:
    if second is None:
        return
    if second.model_copy(update=TYPED) == rule.model_copy(update=TYPED):
        yield _(
            "If the outcome is neither pass nor fail, a second measurement decides, by the same "
            "rule."
        )
        return
    yield _("If the outcome is neither pass nor fail, a second measurement decides, as follows.")
    yield from rule_sentences(second, unit)
