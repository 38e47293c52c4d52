"""The form of a decision rule: its one or two stages, what they share, and whose rule it is."""

from dataclasses import replace
from functools import cached_property
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from compliance.engine.conformity.presets import PRESETS
from compliance.forms.rule_example import ExampleForm, problems_in
from compliance.forms.rule_stages import OWN, StageForm
from compliance.models import DecisionRule
from compliance.rules.trial import Trial
from compliance.rules.wording import describe
from compliance.services.criteria import SETTINGS, checked_stages
from guardband.documents import Json
from guardband.errors import DocumentError
from lab.forms.base import RecordForm

SAME, OTHER = "same", "other"
SHARED = ("distribution", "low_results", "unit")


class RuleForm(RecordForm[DecisionRule]):
    stages = forms.ChoiceField(
        label=_("If the result neither passes nor fails"),
        required=False,
        choices=[
            ("", _("Report that outcome")),
            (SAME, _("Measure again, and decide by the same rule")),
            (OTHER, _("Measure again, and decide by another rule")),
        ],
    )

    class Meta(RecordForm.Meta):
        model = DecisionRule
        fields = ["client", "name", "agreed_on", "reference", "notes", *SHARED]
        labels = {
            "unit": _("Unit of the rule's amounts"),
            "low_results": _("If a result is under the quantification limit"),
        }
        help_texts = {
            "name": _(
                "As reports will print it. Left blank, it is named after the rule and the client."
            ),
            "distribution": _(
                "A method gives the normal distribution, or Student's t. Lognormal suits a "
                "relative uncertainty above about 20 %. Monte Carlo needs a budget that has one."
            ),
            "low_results": _(
                "As “less than”, it is decided only if every smaller value would agree."
            ),
        }

    def __init__(self, *args: Any, example: Json | None = None, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["client"].empty_label = _("Any client")  # type: ignore[attr-defined]
        self.fields["name"].required = False
        record, data = self.instance, self.data if self.is_bound else None
        if record.second_rule:
            self.initial["stages"] = SAME if record.second_rule == record.rule else OTHER
        self.first = StageForm(data, record.rule)
        is_used = self["stages"].value() == OTHER
        self.second = StageForm(data if is_used else None, record.second_rule, "second")
        if not is_used:
            # Its fields are hidden. They are not read, but keep what was typed in them.
            typed = {field.name: self.data.get(field.html_name) for field in self.second}
            self.second.initial = typed if typed["type"] else self.second.initial
        self._example = example
        self._typed: DecisionRule | None = None

    def clean_name(self) -> str:
        if name := self.cleaned_data["name"]:
            return str(name)
        chosen = self.first["preset"].value()
        if chosen == OWN:
            raise forms.ValidationError(_("A rule of your own needs a name."))
        label = next((each.label for each in PRESETS if each.key == chosen), "")
        client = self.cleaned_data.get("client")
        return f"{label}, {client}" if client else label

    def clean(self) -> None:
        used = (
            [self.first, self.second] if self.cleaned_data.get("stages") == OTHER else [self.first]
        )
        if not all(stage.is_valid() for stage in used) or {"stages", *SHARED} & set(self.errors):
            return
        rules = [stage.rule.model_dump(exclude_defaults=True) for stage in used if stage.rule]
        typed = DecisionRule(
            rule=rules[0],
            second_rule=rules[-1] if self.cleaned_data["stages"] else None,
            **{name: self.cleaned_data[name] for name in SHARED},
        )
        try:
            checked_stages(typed)
        except DocumentError as error:
            self._refuse(error, used)
        else:
            self._typed = typed

    def _refuse(self, error: DocumentError, used: list[StageForm]) -> None:
        for problem in error.problems:
            key, _dot, rest = problem.path.partition(".")
            if rest:
                used[0 if key == "rule" else -1].refuse(replace(problem, path=rest))
            else:
                self.add_error("stages", problem.message)

    def is_valid(self) -> bool:
        return super().is_valid() and self._typed is not None

    @property
    def changes(self) -> dict[str, Any]:
        own = {name: self.cleaned_data[name] for name in self.Meta.fields}
        return own | {name: getattr(self._typed, name) for name in SETTINGS}

    @cached_property
    def draft(self) -> DecisionRule | None:
        """The rule as the form has it, if that is whole and sound. It need not have a name yet."""
        if not self.is_bound:
            return self.instance if self.instance.rule else None
        self.is_valid()
        return self._typed

    @property
    def problems(self) -> list[str]:
        """What keeps the form from giving a rule, other than that none is chosen yet."""
        second = _("Second measurement")
        return [
            *problems_in(self.first, self.first.fields.keys() - {"preset"}),
            *problems_in(self, {"stages", *SHARED}),
            *(f"{second}. {text}" for text in problems_in(self.second, self.second.fields)),
        ]

    @property
    def sentence(self) -> str:
        draft = self.draft
        return (
            describe(draft, draft.parsed(), draft.parsed_second(), draft.unit).text if draft else ""
        )

    @cached_property
    def example(self) -> ExampleForm:
        return ExampleForm.of(self.draft, self.data, self._example)

    @cached_property
    def trial(self) -> Trial | None:
        return self.example.trial(self.draft) if self.draft else None
