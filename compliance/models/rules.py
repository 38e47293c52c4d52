from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from compliance.dates import not_in_the_future
from compliance.engine.conformity.rule import Rule
from guardband.documents import parse
from lab.models import ExactJSONField, Record


class DecisionRule(Record):
    """How uncertainty is taken into account when a result is judged (ISO/IEC 17025, 7.1.3)."""

    class Distribution(models.TextChoices):
        OWN = "", _("As the method gives it")
        LOGNORMAL = "lognormal", _("Lognormal")
        MONTE_CARLO = "monte_carlo", _("Simulated from the budget (Monte Carlo)")

    class LowResults(models.TextChoices):
        OBSERVED = "observed", _("Judge the value as it was observed")
        CENSORED = "censored", _("Judge it as “less than” the limit")

    name = models.CharField(_("name"), max_length=200, unique=True)
    rule = ExactJSONField(editable=False)
    # The rule for a second measurement, made when the first neither passes nor fails.
    second_rule = ExactJSONField(null=True, blank=True, editable=False)
    distribution = models.CharField(
        _("distribution"), max_length=20, choices=Distribution, blank=True
    )
    low_results = models.CharField(
        _("under the quantification limit"),
        max_length=20,
        choices=LowResults,
        default=LowResults.OBSERVED,
    )
    unit = models.CharField(
        _("unit of these amounts"),
        max_length=100,
        blank=True,
        help_text=_(
            "For a fixed guard band, the rounding and the largest uncertainties. "
            "Left blank, they are in the unit of each result."
        ),
    )
    client = models.ForeignKey(
        "lab.Client",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="rules",
        verbose_name=_("client"),
        help_text=_("A client's own rule can be used only on that client's reports."),
    )
    agreed_on = models.DateField(
        _("agreed with the client on"), null=True, blank=True, validators=[not_in_the_future]
    )
    reference = models.CharField(
        _("reference"),
        max_length=500,
        blank=True,
        help_text=_("The contract or regulation that lays it down. Printed on reports."),
    )
    notes = models.TextField(
        _("notes"), max_length=10_000, blank=True, help_text=_("For the laboratory; not printed.")
    )
    # The rule in words, for lists and the audit trail.
    wording = models.TextField(blank=True)

    class Meta:
        ordering = ["name"]
        verbose_name = _("decision rule")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("rule", args=[self.pk])

    def clean(self) -> None:
        if self.agreed_on and not self.client_id:
            raise ValidationError({"client": _("Choose the client who agreed, or clear the date.")})

    def parsed(self) -> Rule:
        return parse(Rule, self.rule)

    def parsed_second(self) -> Rule | None:
        return None if self.second_rule is None else parse(Rule, self.second_rule)
