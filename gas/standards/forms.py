"""A certificate's table, typed."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from gas.quantities import MOLE_PERCENT
from gas.standards.lines import MOST_LINES
from gas.tables.fractions import RELATIVE, UNITS, unit_of
from guardband.documents import Json
from guardband.errors import DocumentError
from lab.forms.base import NumberField

FEWEST_ROWS, SPARE_ROWS = 12, 4
UNIT_CHOICES = [(unit, unit) for unit in UNITS]


class LineForm(forms.Form):
    name = forms.CharField(label=_("Component"), required=False, max_length=200)
    fraction = NumberField(label=_("Fraction"), required=False)
    unit = forms.ChoiceField(label=_("Unit"), required=False, choices=UNIT_CHOICES)
    uncertainty = NumberField(label=_("Uncertainty"), required=False)
    uncertainty_unit = forms.ChoiceField(
        label=_("Unit of the uncertainty"),
        required=False,
        choices=[("", _("the same")), (RELATIVE, _("% of the fraction")), *UNIT_CHOICES],
    )
    coverage_factor = NumberField(label=_("Coverage factor k"), required=False)

    def __init__(self, posted: Any = None, *, number: int, initial: Json | None = None) -> None:
        super().__init__(posted, prefix=f"line-{number}", initial=initial)
        for field in self.fields.values():
            label = _("%(column)s, row %(row)d") % {"column": field.label, "row": number}
            field.widget.attrs |= {"aria-label": label, "autocomplete": "off"}

    @property
    def is_filled(self) -> bool:
        return any(
            str(self[key].value() or "").strip() for key in ("name", "fraction", "uncertainty")
        )


class LinesForm:
    """The rows that were posted, or else the stored lines, with blank rows after them."""

    def __init__(self, posted: Any, lines: list[Json], coverage_factor: float) -> None:
        blank = {"unit": MOLE_PERCENT, "coverage_factor": coverage_factor}
        numbers = range(1, MOST_LINES + 1)
        if posted is None:
            shown = [blank | _as_offered(line) for line in lines]
            self.rows = [LineForm(number=at + 1, initial=it) for at, it in enumerate(shown)]
        else:
            last = max((it for it in numbers if f"line-{it}-name" in posted), default=0)
            self.rows = [LineForm(posted, number=number) for number in numbers[:last]]
        self.filled = [row for row in self.rows if row.is_filled]
        self.errors: list[str] = []
        used = self.rows.index(self.filled[-1]) + 1 if self.filled else 0
        spare = numbers[len(self.rows) : max(FEWEST_ROWS, used + SPARE_ROWS)]
        self.rows += [LineForm(number=number, initial=blank) for number in spare]

    def is_valid(self) -> bool:
        return all(row.is_valid() for row in self.filled)

    @property
    def lines(self) -> list[Json]:
        return [row.cleaned_data for row in self.filled]

    def show(self, refusal: DocumentError) -> None:
        """Puts each problem at its cell, or else above the table."""
        for problem in refusal.problems:
            match problem.path.split("."):
                case ["components", at, key]:
                    self.filled[int(at)].add_error(key, problem.message)
                case _ if not self.filled:
                    self.errors.append(str(_("Type at least one component.")))
                case _:
                    self.errors.append(problem.message)


def _as_offered(line: Json) -> Json:
    """The API takes other spellings of a unit than the lists have."""
    keys = ("unit", "uncertainty_unit")
    return line | {key: unit_of(line[key]) or line[key] for key in keys}
