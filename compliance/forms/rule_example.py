"""The example that a rule is tried on. It is never saved."""

from collections.abc import Container, Iterator, Mapping
from decimal import ROUND_DOWN, ROUND_UP, Decimal
from typing import Any, Self

from django import forms
from django.utils.translation import gettext_lazy as _

from compliance.engine.conformity.rule import Rule
from compliance.models import DecisionRule
from compliance.rules.trial import Example, Reading, Trial, try_rule
from guardband.documents import Json
from guardband.errors import DocumentError, within
from guardband.numbers import read_number
from guardband.rounding import shortest, significant
from lab.forms.base import NumberField
from lab.transcription import read_percent, text_of

PREFIX = "example"
# The test uncertainty ratio of a first example, unless the rule asks for more.
RATIO = Decimal(5)
# The field that a refusal by the conformity engine is about, by its path.
FIELDS_AT = {
    "specification.lower": "lower",
    "specification.upper": "upper",
    "expanded_uncertainty": "uncertainty",
    "relative_expanded_uncertainty": "uncertainty",
    "coverage_factor": "factor",
    "value": "value",
    "less_than": "quantification_limit",
    "second_stage.expanded_uncertainty": "second_uncertainty",
    "second_stage.relative_expanded_uncertainty": "second_uncertainty",
    "second_stage.value": "second_value",
}


class ExampleForm(forms.Form):
    lower = NumberField(label=_("Lower limit"), required=False)
    upper = NumberField(label=_("Upper limit"), required=False)
    value = NumberField(label=_("Result"), required=False)
    uncertainty = forms.CharField(label=_("Uncertainty U"))
    factor = NumberField(label=_("Coverage k"))
    quantification_limit = NumberField(label=_("Quantification limit"), required=False)
    second_value = NumberField(label=_("Second result"), required=False)
    second_uncertainty = forms.CharField(label=_("Second U"), required=False)

    @classmethod
    def of(
        cls, record: DecisionRule | None, data: Mapping[str, Any], figures: Json | None = None
    ) -> Self:
        """With what was typed; or else with these figures, or with some that suit the rule."""
        if f"{PREFIX}-uncertainty" not in data:
            given = figures or _suited_to(record)
            data = {f"{PREFIX}-{name}": text_of(number) for name, number in given.items()}
        return cls(data, prefix=PREFIX, use_required_attribute=False)

    def trial(self, record: DecisionRule) -> Trial | None:
        """None if the example does not suit the rule, which `problems` then says."""
        if not self.is_valid():
            return None
        try:
            return try_rule(record, self._example(record))
        except DocumentError as error:
            for problem in error.problems:
                self.add_error(FIELDS_AT.get(problem.path), problem.message)
            return None

    @property
    def problems(self) -> list[str]:
        return list(problems_in(self, self.fields))

    def _example(self, record: DecisionRule) -> Example:
        typed = self.cleaned_data
        first = _reading(typed["value"], typed["uncertainty"], "")
        second = None
        if record.second_rule:
            size = typed["second_uncertainty"] or typed["uncertainty"]
            second = _reading(typed["second_value"], size, "second_stage")
        limits = {side: typed[side] for side in ("lower", "upper")}
        return Example(limits, typed["factor"], typed["quantification_limit"], first, second)


def _reading(value: float | None, uncertainty: str, stage: str) -> Reading:
    is_relative = uncertainty.endswith("%")
    with within(stage, "expanded_uncertainty"):
        size = read_percent(uncertainty) if is_relative else read_number(uncertainty)
    return Reading(value, size, is_relative)


def problems_in(form: forms.BaseForm, names: Container[str]) -> Iterator[str]:
    """A form's errors for a reader who is not looking at their fields."""
    yield from map(str, form.non_field_errors())
    for field in form:
        if field.name in names:
            yield from (f"{field.label}: {message}" for message in field.errors)


def _suited_to(record: DecisionRule | None) -> Json:
    """Round figures, with a result just inside the upper limit."""
    size, ratio = _scale_of(record.parsed()) if record else (Decimal(1), RATIO)
    upper = 4 * ratio * size
    figures = {
        "lower": upper / 2,
        "upper": upper,
        "value": upper - size * Decimal("0.4"),
        "uncertainty": size,
        "factor": Decimal(2),
        "second_value": upper - size * Decimal("0.7"),
        "second_uncertainty": size / 2,
    }
    return {name: float(number) for name, number in figures.items()}


def _scale_of(rule: Rule) -> tuple[Decimal, Decimal]:
    """An expanded uncertainty that the rule permits, and a ratio that leaves room to pass."""
    width = (rule.guard_band and rule.guard_band.width) or 0.0
    amounts = [rule.maximum_expanded_uncertainty, rule.maximum_standard_uncertainty, width]
    otherwise = 10 * rule.rounding.step if rule.rounding else Decimal(1)
    least = min((shortest(amount) for amount in amounts if amount), default=otherwise)
    size = significant(least, 1, ROUND_DOWN)
    asked = shortest(rule.minimum_test_uncertainty_ratio or 0.0)
    return size, significant(max(RATIO, asked, 2 * shortest(width) / size), 1, ROUND_UP)
