from collections.abc import Iterable
from typing import Any, cast

from django import forms
from django.db.models import Exists, OuterRef, Q
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _

from lab import method_levels, method_sampling, method_top_down
from lab.forms.base import RecordForm
from lab.models import Method, Revision
from lab.models.links import linked_values
from lab.study_kinds import KINDS, Quantity, SamplingKind, SeveralResultsKind

# The fields that depend on the chosen study, each with its value where it is not offered.
DEPENDENT: dict[str, object] = {
    "symbol": "",
    "per_sample_inputs": [],
    "reference_input": "",
    "indication_input": "",
    "already_includes_sampling": False,
    "sampling_revision": None,
}
ROLES = ("reference_input", "indication_input")
LIMITS = (
    *("range_lower", "range_upper", "unit", "quantification_limit", "cannot_be_negative"),
    *("target_uncertainty", "target_is_percent"),
)


class MethodForm(RecordForm[Method]):
    """`effect` says what the chosen study gives reports, if the analyst types only a value."""

    symbol = forms.ChoiceField(label=_("Result to report"))
    per_sample_inputs = forms.MultipleChoiceField(
        label=_("Typed for each sample"),
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("The analyst types these on each report. The others keep the study's values."),
    )
    reference_input = forms.ChoiceField(label=_("Reference value"), required=False)
    indication_input = forms.ChoiceField(label=_("Indication"), required=False)

    class Meta(RecordForm.Meta):
        model = Method
        fields = [
            *("name", "code", "measurand", "matrix", *LIMITS),
            *("description", "revision", *DEPENDENT),
        ]
        widgets = {
            "revision": forms.Select(
                {
                    "hx-get": reverse_lazy("method-inputs"),
                    "hx-target": "#method-inputs",
                    "hx-include": "#method-inputs",
                }
            )
        }

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        giving = [name for name, kind in KINDS.items() if kind.gives_uncertainty]
        sampling = [name for name, kind in KINDS.items() if isinstance(kind, SamplingKind)]
        revision = self._offer("revision", giving, _("No approved study yet"))
        added = self._offer("sampling_revision", sampling, _("No study"))
        kind = revision and revision.study.handler
        self.several = kind if isinstance(kind, SeveralResultsKind) else None
        if self.several:
            self.initial["measurand"] = self.initial["measurand"] or self.several.method_measures
            for name in DEPENDENT:
                del self.fields[name]
        else:
            self._offer_for_one_result(revision, added)

    def _offer_for_one_result(self, revision: Revision | None, added: Revision | None) -> None:
        study = method_sampling.figures_of(revision) if revision else None
        self.effect = method_sampling.whole_in_words(study) if study else ""
        self.is_unusable = bool(study and method_sampling.why_not_whole(study))
        if top_down := revision and method_levels.figures_of(revision):
            self.effect = method_top_down.in_words(top_down)
            self.is_unusable = bool(method_top_down.why_not(top_down))
            for name in ("symbol", "per_sample_inputs", *ROLES):
                del self.fields[name]
            self.fields["already_includes_sampling"].label = _(
                "The study already includes sampling"
            )
            return
        if revision and not study:
            self._offer_quantities(revision)
            return
        # A sampling study that was sent all the same is refused with its reason, not dropped.
        kept = {"sampling_revision"} if added and self.is_bound else set()
        for name in DEPENDENT.keys() - kept:
            del self.fields[name]

    def clean(self) -> dict[str, Any]:
        """The fields of a single result are out of sight while the study gives several."""
        if self.several:
            for name in Method.OF_ONE_RESULT:
                self.errors.pop(name, None)
                self.cleaned_data[name] = getattr(Method(), name)
        roles = [self.cleaned_data.get(name) for name in ROLES]
        if all(roles) and self.cleaned_data.get("per_sample_inputs") == []:
            offered = cast(forms.ChoiceField, self.fields["per_sample_inputs"]).valid_value
            self.cleaned_data["per_sample_inputs"] = list(filter(offered, roles))
        return self.cleaned_data

    @property
    def uses_limits(self) -> bool:
        return self._uses(LIMITS)

    @property
    def uses_sampling(self) -> bool:
        return self._uses(("sampling_revision", "already_includes_sampling"))

    def _uses(self, names: Iterable[str]) -> bool:
        """Whether folded fields have something to show. A range may start at zero."""
        fields = [self[name] for name in names if name in self.fields]
        return any(it.errors or it.value() or isinstance(it.value(), float) for it in fields)

    @property
    def changes(self) -> dict[str, Any]:
        return {**DEPENDENT, **super().changes}

    def _offer(self, name: str, kinds: list[str], blank: Any) -> Revision | None:
        """Lists each study's newest approved revision, the one in use and the one chosen."""
        text = str(self[name].value() or "")
        chosen = int(text) if text.isdecimal() and len(text) < 19 else 0
        approved = Revision.objects.filter(status=Revision.Status.APPROVED)
        newer = approved.filter(study=OuterRef("study"), number__gt=OuterRef("number"))
        kept = Q(pk=self.instance.serializable_value(name)) | Q(pk=chosen)
        field = cast("forms.ModelChoiceField[Revision]", self.fields[name])
        field.queryset = offered = approved.filter(~Exists(newer) | kept, study__kind__in=kinds)
        field.empty_label = blank
        return offered.filter(pk=chosen).first()

    def _suggest(self, inputs: list[Quantity]) -> None:
        """Inputs with no value of their own must be typed, and two may be named for their roles."""
        typed = [each.symbol for each in inputs if not each.has_value]
        roles = {name: name.removesuffix("_input") for name in ROLES}
        suggested = {"per_sample_inputs": typed, **(roles if {*roles.values()} <= {*typed} else {})}
        for name, value in suggested.items():
            self.initial[name] = self.initial.get(name) or value

    def _offer_quantities(self, revision: Revision) -> None:
        handler = revision.study.handler
        inputs = handler.inputs(revision.document)
        if not self.instance.pk:
            self._suggest(inputs)
        # A linked value that is ticked all the same is refused with its reason, not dropped.
        linked = linked_values(revision.pk).keys() - set(self["per_sample_inputs"].value() or ())
        offers = {
            "symbol": handler.measurands(revision.document),
            "per_sample_inputs": [each for each in inputs if each.symbol not in linked],
        }
        for name, quantities in offers.items():
            field = cast(forms.ChoiceField, self.fields[name])
            field.choices = [(each.symbol, str(each)) for each in quantities]
        for name in ROLES:
            field = cast(forms.ChoiceField, self.fields[name])
            field.choices = [("", "—"), *((each.symbol, str(each)) for each in inputs)]
        if len(offers["symbol"]) > 1:
            field = cast(forms.ChoiceField, self.fields["symbol"])
            field.choices = [("", _("Choose…")), *((it.symbol, str(it)) for it in offers["symbol"])]
