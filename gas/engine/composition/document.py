"""The document of a chromatographic analysis."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from gas.engine.composition.component import Areas, Component
from gas.engine.entries import (
    AtMostAllComponents,
    Constituent,
    MoleFraction,
    in_mole_percent,
    refuse,
    untabulated,
)
from gas.engine.properties.document import ReferenceConditions
from gas.engine.reporting import mole_percent
from guardband.coverage import DEFAULT_COVERAGE
from guardband.documents import Document, Name, Part
from guardband.errors import Problem, Step
from guardband.fields import CoverageChoice
from guardband.hints import Shown
from guardband.hints import gettext_noop as _

Normalisation = Literal["mean", "run_by_run", "by_difference"]
Propagation = Literal["full", "iso_6974"]

NORMALISATION_LABELS = {
    "mean": _("The mean of the runs, normalised"),
    "run_by_run": _("Each run normalised, then averaged"),
    "by_difference": _("One component by difference"),
}
PROPAGATION_LABELS = {
    "full": _("Full propagation, with correlations"),
    "iso_6974": _("The equations of ISO 6974-2"),
}
HEAVY_FITS = 40


class OtherComponent(Constituent):
    mole_fraction: Annotated[MoleFraction, in_mole_percent(_("Mole fraction"))]
    standard_uncertainty: Annotated[MoleFraction, in_mole_percent(_("Standard uncertainty"))]


class Bridge(Part):
    name: Annotated[
        Name, Shown(_("Bridge"), _("What the peak table calls this peak on the second channel."))
    ]
    component: Annotated[Name, Shown(_("Component seen on both channels"))]
    responses: Annotated[Areas, Shown(_("Its peak areas on the second channel"))]
    working_standard_responses: Annotated[
        Areas | None, Shown(_("Its peak areas there in the working standard"))
    ] = None


class GasCompositionDocument(Document):
    kind: Literal["gas_composition"] = "gas_composition"
    components: Annotated[
        list[Component], Field(min_length=1), AtMostAllComponents, Shown(_("Components"))
    ]
    other_components: Annotated[
        list[OtherComponent],
        Field(default_factory=list),
        AtMostAllComponents,
        Shown(
            _("Components that are not measured"),
            _("Known from elsewhere or taken as constant, such as helium or water."),
            rare=True,
        ),
    ]
    bridges: Annotated[
        list[Bridge],
        Field(default_factory=list),
        AtMostAllComponents,
        Shown(
            _("Bridges"),
            _("A bridge puts a second detector or injection on the scale of the first."),
            rare=True,
        ),
    ]
    normalisation: Annotated[
        Normalisation, Shown(_("Normalisation"), choices=NORMALISATION_LABELS)
    ] = "mean"
    propagation: Annotated[
        Propagation,
        Shown(
            _("Uncertainty to report"),
            _("Both are worked out. The standard's equations often give too little."),
            choices=PROPAGATION_LABELS,
        ),
    ] = "full"
    properties: Annotated[
        ReferenceConditions | None,
        Shown(
            _("Reference conditions"),
            _("For the calorific value, density and Wobbe index, by ISO 6976."),
        ),
    ] = None
    coverage: CoverageChoice = DEFAULT_COVERAGE

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        # In stages, since each takes for granted what those before it have checked.
        refuse([*self._repeated_names(), *self._balance_problems()])
        refuse([*self._run_problems(), *self._link_problems(), *self._content_problems()])
        refuse(self._bridge_problems())
        return self

    @property
    def measured(self) -> dict[int, Component]:
        """All but the balance, by their rows."""
        return {row: each for row, each in enumerate(self.components) if not each.balance}

    @property
    def constituents(self) -> list[Constituent]:
        return [*self.components, *self.other_components]

    @property
    def rows(self) -> dict[str, int]:
        return {each.name: row for row, each in enumerate(self.components)}

    @property
    def runs(self) -> int:
        """The number that most components have, so that a refusal falls on the odd one."""
        counts = Counter(len(each.responses) for each in self.components if each.responses)
        return counts.most_common(1)[0][0]

    @property
    def other_total(self) -> float:
        return math.fsum(each.mole_fraction for each in self.other_components)

    @property
    def has_stated_repeatability(self) -> bool:
        return any(each.response_standard_deviation is not None for each in self.components)

    def is_heavy(self) -> bool:
        calibrations = (each.calibration for each in self.components)
        return sum(bool(each and each.points) for each in calibrations) > HEAVY_FITS

    def _repeated_names(self) -> Iterator[Problem]:
        """Bridges count, because a peak table holds them beside the components."""
        seen = set()
        for key in ("components", "other_components", "bridges"):
            for row, entry in enumerate(getattr(self, key)):
                if entry.name in seen:
                    message = f"The name {entry.name} is used twice. Change one."
                    yield Problem.at(key, row, "name", message=message)
                seen.add(entry.name)

    def _balance_problems(self) -> Iterator[Problem]:
        balances = [row for row, each in enumerate(self.components) if each.balance]
        if self.normalisation != "by_difference":
            spare, message = balances, "A balance needs the normalisation to be by difference."
        else:
            spare, message = balances[1:], "Only one component can be the balance."
            if not balances:
                advice = "Make one component the balance, usually methane, or normalise otherwise."
                yield Problem.at("normalisation", message=advice)
        yield from (Problem.at("components", row, "balance", message=message) for row in spare)
        if not self.measured:
            yield Problem.at("components", message="Add at least one measured component.")

    def _run_problems(self) -> Iterator[Problem]:
        runs, stated = self.runs, self.has_stated_repeatability
        for row, each in self.measured.items():
            if len(each.responses or []) != runs:
                message = _miscounted(each.name, len(each.responses or []), runs)
                yield Problem.at("components", row, "responses", message=message)
            if stated and each.response_standard_deviation is None:
                message = f"Give the known repeatability of {each.name} too, or of no component."
                yield Problem.at("components", row, "response_standard_deviation", message=message)
        if runs == 1 and not stated:
            message = (
                "One run shows no scatter. Give at least 2 runs, or the known repeatability of "
                "every component."
            )
            yield Problem.at("components", min(self.measured), "responses", message=message)

    def _link_problems(self) -> Iterator[Problem]:
        named = {each.name: each for each in self.components}
        bridges = {bridge.name for bridge in self.bridges}
        for row, each in self.measured.items():
            if each.reference is not None and (fault := _as_reference(each.reference, named)):
                yield Problem.at("components", row, "reference", message=fault)
            if each.bridge is not None and each.bridge not in bridges:
                message = f"There is no bridge named {each.bridge}. Add it, or check the name."
                yield Problem.at("components", row, "bridge", message=message)
        for row, bridge in enumerate(self.bridges):
            common = named.get(bridge.component)
            if common is None or common.balance or common.bridge is not None:
                message = (
                    f"{bridge.component} is not a component measured on the first channel. "
                    "Choose one that is seen on both."
                )
                yield Problem.at("bridges", row, "component", message=message)
        references = {each.reference for each in self.components}
        for row, each in self.measured.items():
            if each.name in references:
                role = f"Other components are measured against {each.name}"
                yield from _zeros(role, each.responses, "components", row, "responses")

    def _content_problems(self) -> Iterator[Problem]:
        if self.other_total >= 1:
            message = (
                f"These add up to {mole_percent(self.other_total)}, which leaves nothing for the "
                "measured components. Check their unit."
            )
            yield Problem.at("other_components", message=message)
        if self.properties is not None:
            yield from untabulated("components", self.components)
            yield from untabulated("other_components", self.other_components)

    def _bridge_problems(self) -> Iterator[Problem]:
        for row, bridge in enumerate(self.bridges):
            own_row = self.rows[bridge.component]
            role = f"The bridge {bridge.name} rests on {bridge.component}"
            if len(bridge.responses) != self.runs:
                message = _miscounted(bridge.name, len(bridge.responses), self.runs)
                yield Problem.at("bridges", row, "responses", message=message)
            own = self.components[own_row].responses
            yield from _zeros(role, bridge.responses, "bridges", row, "responses")
            yield from _zeros(role, own, "components", own_row, "responses")
            yield from self._bridged_standard_problems(row, role)

    def _bridged_standard_problems(self, row: int, role: str) -> Iterator[Problem]:
        bridge = self.bridges[row]
        bridged = {
            at: each.working_standard.responses
            for at, each in self.measured.items()
            if each.bridge == bridge.name and each.working_standard is not None
        }
        if not bridged:
            return
        own_row = self.rows[bridge.component]
        own = self.components[own_row].working_standard
        if own is None:
            message = f"{role}, so give its peak areas in the working standard, on both channels."
            yield Problem.at("components", own_row, "working_standard", message=message)
            return
        second = bridge.working_standard_responses or []
        key = ("working_standard", "responses")
        yield from _zeros(role, own.responses, "components", own_row, *key)
        yield from _zeros(role, second, "bridges", row, "working_standard_responses")
        lists: dict[tuple[Step, ...], list[float]] = {
            ("bridges", row, "working_standard_responses"): second,
            **{("components", at, *key): responses for at, responses in bridged.items()},
        }
        for steps, responses in lists.items():
            if len(responses) != len(own.responses):
                message = (
                    f"{role}, which has {len(own.responses)} runs of the working standard. Give "
                    f"the same runs here, where there are {len(responses)}."
                )
                yield Problem.at(*steps, message=message)


def _miscounted(name: str, count: int, runs: int) -> str:
    return (
        f"{name} has {count} peak area{'' if count == 1 else 's'}, but the others have {runs}. "
        "Give one for every run."
    )


def _as_reference(name: str, components: Mapping[str, Component]) -> str | None:
    """Why a component cannot serve as one."""
    if name not in components:
        return f"{name} is not among the measured components. Check the name."
    if components[name].route in ("indirect", "balance"):
        return f"{name} has no calibration of its own. Choose a component that has."
    return None


def _zeros(role: str, responses: list[float] | None, *steps: Step) -> Iterator[Problem]:
    if responses and 0 in responses:
        run = responses.index(0)
        message = (
            f"{role}, so its peak area cannot be 0, as it is in run {run + 1}. Check that run."
        )
        yield Problem.at(*steps, run, message=message)
