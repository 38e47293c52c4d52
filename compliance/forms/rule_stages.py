"""The fields of one stage of a decision rule: a preset or one's own, and the rare options."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from compliance.engine.conformity.presets import PRESETS, SOURCE
from compliance.engine.conformity.rule import CAPS, Rule
from compliance.engine.conformity.wording import ROUNDING_MODES, RULE_NAMES
from compliance.rules.guard_band_fields import BANDS, METHODS, read_guard_probability
from guardband.documents import Json, parse
from guardband.errors import DocumentError, Problem, within
from guardband.numbers import read_number
from lab.forms.base import NumberField
from lab.transcription import percent_text, text_of

OWN = "own"
ZONES = {
    each.key: each.rule.model_dump(include={"type", "guard_band"}, exclude_none=True)
    for each in PRESETS
}
FIELDS_AT = {"guard_band": "size", "rounding": "decimals", "notes": "remarks"}


class StageForm(forms.Form):
    """`rule` is what was typed, once that is valid. What has no field stays as it is `stored`."""

    preset = forms.ChoiceField(
        label=_("Rule"),
        widget=forms.RadioSelect,
        choices=[*((each.key, each.label) for each in PRESETS), (OWN, _("Another rule"))],
        error_messages={"required": _("Choose a rule.")},
    )
    type = forms.ChoiceField(label=_("Kind of rule"), choices=list(RULE_NAMES.items()))
    band = forms.ChoiceField(
        label=_("Guard band set by"), choices=[(key, _(words)) for key, words in BANDS.items()]
    )
    size = forms.CharField(label=_("Size"), required=False)
    uncertainty_at = forms.ChoiceField(
        label=_("A relative uncertainty is taken"),
        choices=[("limit", _("At the limit")), ("result", _("At the result"))],
        help_text=_("At the limit, as Eurachem advises; at the result, as in JCGM 106."),
    )
    decimals = forms.IntegerField(
        label=_("Decimal places"), required=False, help_text=_("0 for whole numbers, -1 for tens.")
    )
    rounding_mode = forms.ChoiceField(label=_("Rounding"), choices=list(ROUNDING_MODES.items()))
    round_limits = forms.BooleanField(label=_("Round the acceptance limits too"), required=False)
    maximum_standard_uncertainty = NumberField(label=_("Largest u"), required=False)
    maximum_expanded_uncertainty = NumberField(label=_("Largest U"), required=False)
    minimum_test_uncertainty_ratio = NumberField(label=_("Least TUR"), required=False)
    remarks = forms.CharField(
        label=_("Further words on the certificate"),
        required=False,
        widget=forms.Textarea({"rows": 2}),
        help_text=_("Such as what is done with outliers, or after an undecided outcome."),
    )

    def __init__(self, data: Any, stored: Json | None, prefix: str | None = None) -> None:
        self.stored = stored or {}
        self.rule: Rule | None = None
        super().__init__(data, initial=_fields_of(self.stored), prefix=prefix)

    def clean(self) -> None:
        if self.errors:
            return
        try:
            self.rule = parse(Rule, self._typed_rule())
        except DocumentError as error:
            for problem in error.problems:
                self.refuse(problem)

    def refuse(self, problem: Problem) -> None:
        key = problem.path.partition(".")[0]
        name = key if key in CAPS else FIELDS_AT.get(key)
        if name == "size" and self.cleaned_data.get("band") in METHODS:
            name = "band"
        self.add_error(name, problem.message)

    @property
    def presets(self) -> list[tuple[Any, object]]:
        """Each radio button with its explanation."""
        notes = [
            *(each.explanation for each in PRESETS),
            _("Any kind of rule, with any guard band."),
        ]
        return list(zip(self["preset"].subwidgets, notes, strict=True))

    @property
    def in_use(self) -> dict[str, bool]:
        """Which of the rare options are set."""

        def is_set(*names: str) -> bool:
            return any(self[name].value() not in (None, "") for name in names)

        found = {
            "caps": is_set(*CAPS),
            "rounding": is_set("decimals"),
            "remarks": is_set("remarks"),
        }
        return found | {"at_result": self["uncertainty_at"].value() == "result"}

    def _typed_rule(self) -> Json:
        typed, rounding = self.cleaned_data, None
        zones = ZONES.get(typed["preset"]) or self._own_zones()
        source = self.stored.get("reference")
        if zones != _zones_of(self.stored) and source in (None, SOURCE):
            source = SOURCE if zones in ZONES.values() else None
        if typed["decimals"] is not None:
            rounding = {
                "decimals": typed["decimals"],
                "mode": typed["rounding_mode"],
                "limits": typed["round_limits"],
            }
        options = {name: typed[name] for name in ("uncertainty_at", *CAPS)}
        words = {"reference": source, "notes": typed["remarks"] or None}
        return {
            **self.stored,
            "guard_band": None,
            **zones,
            "rounding": rounding,
            **options,
            **words,
        }

    def _own_zones(self) -> Json:
        kind, band, size = (self.cleaned_data[name] for name in ("type", "band", "size"))
        if kind == "simple_acceptance":
            return {"type": kind}
        if band in METHODS:
            return {"type": kind, "guard_band": {"method": band}}
        with within("guard_band"):
            if not size:
                raise DocumentError.at(message=str(_("Give the guard band's size.")))
            read = read_guard_probability if band.endswith("probability") else read_number
            return {"type": kind, "guard_band": {band: read(size)}}


def _zones_of(rule: Json) -> Json:
    return {key: rule[key] for key in ("type", "guard_band") if key in rule}


def _fields_of(rule: Json) -> Json:
    band, size = next(iter(rule.get("guard_band", {"expanded_multiple": None}).items()))
    if band == "method":
        band, size = size, None
    preset = next((key for key, zones in ZONES.items() if zones == _zones_of(rule)), OWN)
    rounding = rule.get("rounding", {})
    return {
        "preset": preset if rule else None,
        "type": rule.get("type", "guarded_acceptance"),
        "band": band,
        "size": percent_text(size) if band.endswith("probability") else text_of(size),
        "uncertainty_at": rule.get("uncertainty_at", "limit"),
        "decimals": rounding.get("decimals"),
        "rounding_mode": rounding.get("mode", "half_even"),
        "round_limits": rounding.get("limits"),
        "remarks": rule.get("notes"),
        **{name: rule.get(name) for name in CAPS},
    }
