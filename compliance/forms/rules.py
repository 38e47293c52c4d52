"""The form of a decision rule: a preset or one's own, with the rare options folded away."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from compliance.engine.presets import PRESETS, SOURCE
from compliance.engine.rule import Rule
from compliance.engine.wording import ROUNDING_MODES, RULE_NAMES, describe_rule
from compliance.models import DecisionRule
from guardband.documents import Json, parse
from guardband.errors import DocumentError
from lab.forms.base import NumberField, RecordForm

OWN = "own"
BANDS = {
    "expanded_multiple": _("a multiple of U"),
    "standard_multiple": _("a multiple of u"),
    "probability": _("probability at a limit, %"),
    "total_probability": _("probability, both limits, %"),
    "width": _("a fixed amount"),
    "rss": _("root-sum-square"),
    "dobbert": _("Dobbert's method"),
}
METHODS = ("rss", "dobbert")
CAPS = (
    "maximum_standard_uncertainty",
    "maximum_expanded_uncertainty",
    "minimum_test_uncertainty_ratio",
)
RARE = ("decimals", "rounding_mode", "round_limits", *CAPS, "unit")
RULE_FIELDS = ("preset", "type", "band", "size", *RARE)
ZONES = {
    each.key: each.rule.model_dump(include={"type", "guard_band"}, exclude_none=True)
    for each in PRESETS
}


class RuleForm(RecordForm[DecisionRule]):
    preset = forms.ChoiceField(
        label=_("Rule"),
        widget=forms.RadioSelect,
        choices=[*((each.key, each.label) for each in PRESETS), (OWN, _("Another rule"))],
    )
    type = forms.ChoiceField(label=_("Kind of rule"), choices=list(RULE_NAMES.items()))
    band = forms.ChoiceField(label=_("Guard band set by"), choices=list(BANDS.items()))
    size = NumberField(label=_("Size"), required=False)
    decimals = forms.IntegerField(label=_("Round to this many decimals first"), required=False)
    rounding_mode = forms.ChoiceField(label=_("Rounding"), choices=list(ROUNDING_MODES.items()))
    round_limits = forms.BooleanField(label=_("Round the acceptance limits too"), required=False)
    maximum_standard_uncertainty = NumberField(label=_("Largest u allowed"), required=False)
    maximum_expanded_uncertainty = NumberField(label=_("Largest U allowed"), required=False)
    minimum_test_uncertainty_ratio = NumberField(
        label=_("Least test uncertainty ratio"), required=False
    )

    class Meta(RecordForm.Meta):
        model = DecisionRule
        fields = ["name", "client", "agreed_on", "reference", "notes", "unit"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["client"].empty_label = _("Any client")  # type: ignore[attr-defined]
        self.stored: Json = self.instance.rule or {}
        self.initial = {**self.initial, **_fields_of(self.stored)}
        self.rule: Rule | None = None

    def clean(self) -> None:
        if any(name in self.errors for name in RULE_FIELDS):
            return
        try:
            self.rule = parse(Rule, self._typed_rule())
        except DocumentError as error:
            for problem in error.problems:
                self.add_error(_field_at(problem.path), problem.message)

    @property
    def changes(self) -> dict[str, Any]:
        assert self.rule
        own = {name: self.cleaned_data[name] for name in self.Meta.fields}
        return own | {"rule": self.rule.model_dump(exclude_defaults=True)}

    @property
    def presets(self) -> list[tuple[Any, str]]:
        """Each radio button with its explanation."""
        notes = [*(each.explanation for each in PRESETS), ""]
        return list(zip(self["preset"].subwidgets, notes, strict=True))

    @property
    def uses_rare_options(self) -> bool:
        return any(self[name].value() not in (None, "") for name in ("decimals", *CAPS, "unit"))

    @property
    def sentence(self) -> str:
        if not self.is_bound:
            return self.instance.wording
        self.is_valid()
        return describe_rule(self.rule, self.cleaned_data["unit"]) if self.rule else ""

    def _typed_rule(self) -> Json:
        """What the form has no field for stays as it is stored."""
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
        options = {"reference": source, "rounding": rounding} | {name: typed[name] for name in CAPS}
        return {**self.stored, "guard_band": None, **zones, **options}

    def _own_zones(self) -> Json:
        kind, band, size = (self.cleaned_data[name] for name in ("type", "band", "size"))
        if kind == "simple_acceptance":
            return {"type": kind}
        if band in METHODS:
            return {"type": kind, "guard_band": {"method": band}}
        if size is None:
            raise DocumentError.at("guard_band", message=str(_("Give the guard band's size.")))
        if band.endswith("probability"):
            if not 50 <= size < 100:
                message = _("This must be at least 50 and less than 100.")
                raise DocumentError.at("guard_band", message=str(message))
            size = _shifted(size, -2)
        return {"type": kind, "guard_band": {band: size}}


def _zones_of(rule: Json) -> Json:
    return {key: rule[key] for key in ("type", "guard_band") if key in rule}


def _fields_of(rule: Json) -> Json:
    if not rule:
        return {"type": "guarded_acceptance"}
    band, size = next(iter(rule.get("guard_band", {"expanded_multiple": None}).items()))
    if band == "method":
        band, size = size, None
    rounding = rule.get("rounding", {})
    return {
        "preset": next((key for key, zones in ZONES.items() if zones == _zones_of(rule)), OWN),
        "type": rule["type"],
        "band": band,
        "size": _shifted(size, 2) if band.endswith("probability") else size,
        "decimals": rounding.get("decimals"),
        "rounding_mode": rounding.get("mode"),
        "round_limits": rounding.get("limits"),
        **{name: rule.get(name) for name in CAPS},
    }


def _shifted(number: float, places: int) -> float:
    """In decimal, so that 0.975 and 97.5 % turn into each other exactly."""
    return float(Decimal(repr(number)).scaleb(places))


def _field_at(path: str) -> str | None:
    key = path.partition(".")[0]
    return key if key in CAPS else {"guard_band": "size", "rounding": "decimals"}.get(key)
