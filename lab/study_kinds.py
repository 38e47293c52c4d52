"""What the laboratory's pages need from a kind of study. Each domain app registers its own."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, Protocol, runtime_checkable

from django.utils.functional import Promise
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from guardband import reference_cases
from guardband.documents import Json
from guardband.errors import Problem
from lab.sheets import Editor, Findings

# A statement about a study in the user's words, keyed by its section and its label.
Facts = dict[tuple[str, str], str]


@dataclass(frozen=True)
class Quantity:
    """A measurand or an input, as a method or a report sees it.

    An input that `is_result` is the sample's result itself, and users never see its symbol.
    """

    symbol: str
    description: str = ""
    unit: str = ""
    has_value: bool = True
    takes_readings: bool = False
    is_result: bool = False

    def __str__(self) -> str:
        names = [_("Measured value")] if self.is_result else [self.symbol, self.description]
        words = ": ".join(filter(None, names))
        return f"{words} ({self.unit})" if self.unit else words


@dataclass(frozen=True)
class Example:
    """A reference case, offered under a field of work."""

    field: str | Promise
    name: str

    @property
    def source(self) -> str:
        return str(reference_cases.load(self.name)["source"])

    @property
    def document(self) -> Json:
        document: Json = reference_cases.load(self.name)["document"]
        origin = _("Worked example: %s.") % self.source
        return document | {"description": f"{document.get('description', '')} {origin}".strip()}


MADE_UP = gettext_lazy("with made-up figures")


def examples_in(start: str, field: str | Promise, *names: str) -> list[Example]:
    """The reference cases whose paths are `start` and then each name."""
    return [Example(field, start + name) for name in names]


@dataclass(frozen=True)
class Calculated:
    """What a job made of the draft as it stands, if one has ended."""

    result: Json | None = None
    problems: Sequence[Problem] = ()


class StudyKind(Editor, Protocol):
    name: str
    label: str | Promise
    task: str | Promise
    examples: Sequence[Example]
    # Whether a method can take its uncertainty from a study of this kind.
    gives_uncertainty: bool
    editor_template: str
    result_template: str
    pdf_template: str

    def sheet_of(self, document: Json) -> Json:
        """The editor's fields for a blank or well-formed document."""

    def read(self, sheet: Json) -> tuple[Json, Findings]:
        """The document that a sheet stands for, as far as it can be read."""

    def editor_context(self, sheet: Json, view: Mapping[str, str], job: Calculated) -> Json:
        """With `needs_job` in it, a job is started and the editor asks again."""

    def result_context(self, document: Json, result: Json, view: Mapping[str, str]) -> Json: ...

    def pdf_context(self, document: Json, result: Json) -> Json: ...

    def summary(self, result: Json) -> str:
        """The result in one line."""

    def facts(self, document: Json, result: Json | None) -> Facts:
        """Everything in the document, and the result's main figures, for comparing revisions."""

    def measurands(self, document: Json) -> list[Quantity]: ...

    def inputs(self, document: Json) -> list[Quantity]:
        """The inputs that could be typed anew for each sample."""


@dataclass(frozen=True)
class SamplingFigures:
    """What a study of sampling and analysis gives a method.

    `measurement` and `sampling` are relative standard uncertainties or, if `is_logarithmic`, those
    of the natural logarithm; each is None where the study has none. `dof` is given only where the
    coverage factor is Student's t. `levels` are the least and the greatest result above zero: they
    are raw data, and must never reach a report.
    """

    unit: str
    is_logarithmic: bool
    measurement: float | None
    dof: float | None
    coverage_factor: float
    coverage_probability: float
    separates_sampling: bool
    sampling: float | None
    sampling_dof: float | None
    includes_analytical_bias: bool
    includes_sampling_bias: bool
    detection_limit: float | None
    levels: tuple[float, float] | None


@runtime_checkable
class SamplingKind(Protocol):
    """A kind of study that measures sampling."""

    def sampling_figures(self, document: Json, result: Json) -> SamplingFigures: ...


@dataclass(frozen=True)
class Bias:
    """A method's bias and its standard uncertainty: fractions if `is_relative`."""

    treatment: Literal["include", "correct", "report"]
    is_relative: bool
    value: float
    standard_uncertainty: float


@dataclass(frozen=True)
class TopDownFigures:
    """What a study of a method's performance as a whole gives it.

    The standard uncertainty has a `constant` part and one `proportional` to the level, which are
    added if `is_linear`, and else combined in quadrature. `coverage_probability` is given only
    where it set the coverage factor. `levels` are the lowest and the highest that were studied.
    """

    unit: str
    constant: float
    proportional: float
    coverage_factor: float
    coverage_probability: float | None
    is_linear: bool = False
    dof: float | None = None
    bias: Bias | None = None
    omits_bias: bool = False
    levels: tuple[float, float] | None = None

    @property
    def is_relative(self) -> bool:
        return not self.constant

    def standard_uncertainty_at(self, level: float) -> float:
        parts = self.constant, self.proportional * abs(level)
        return sum(parts) if self.is_linear else math.hypot(*parts)


@runtime_checkable
class TopDownKind(Protocol):
    """A kind of study that gives the uncertainty of analysis from the result alone."""

    def top_down_figures(self, document: Json, result: Json) -> TopDownFigures: ...


@runtime_checkable
class BottomUpKind(Protocol):
    """A kind of study whose result can be brought to a level by varying one input."""

    def standard_uncertainty_at(
        self, document: Json, symbol: str, varied: str, level: float
    ) -> float | None: ...


@runtime_checkable
class SeveralResultsKind(Protocol):
    """A kind of study that is a method's whole set-up, and gives each sample many results."""

    # Draws the set-up on the method's page.
    method_template: str
    # What such a method measures, and how it is used, for the method's form.
    method_measures: str | Promise
    method_effect: str | Promise


KINDS: dict[str, StudyKind] = {}


def register(*kinds: StudyKind) -> None:
    KINDS.update({kind.name: kind for kind in kinds})


def unit_of(document: Json) -> str:
    return (document.get("unit") or "").strip()
