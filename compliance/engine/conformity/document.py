"""The `conformity` document, and what each of its stages must satisfy on its own."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from budgets.engine.budget.document import BudgetDocument
from compliance.engine.conformity.rule import Rule
from compliance.engine.conformity.specification import Interval, Specification
from compliance.engine.magnitudes import LARGEST, Number, Size
from guardband import limits
from guardband.documents import Document, Name, Part, Unit
from guardband.errors import DocumentError

Distribution = Literal["normal", "lognormal", "monte_carlo"]
Readings = Annotated[list[Number], Field(min_length=1, max_length=limits.TABLE_ROWS)]

VALUE_KEYS = ("value", "readings", "less_than", "budget")
STANDARD_KEYS = ("standard_uncertainty", "relative_standard_uncertainty")
EXPANDED_KEYS = ("expanded_uncertainty", "relative_expanded_uncertainty", "uncertainty_factor")
ABSOLUTE_KEYS = ("standard_uncertainty", "expanded_uncertainty", "budget")
MOST_READINGS_IN_A_REQUEST = 20_000


class Stage(Part):
    """One measurement: a value and its uncertainty."""

    value: Number | None = None
    readings: Readings | None = None
    less_than: Number | None = None
    budget: BudgetDocument | None = None
    measurand: Name | None = None
    standard_uncertainty: Size | None = None
    relative_standard_uncertainty: Size | None = None
    expanded_uncertainty: Size | None = None
    relative_expanded_uncertainty: Size | None = None
    uncertainty_factor: Annotated[float, Field(gt=1, le=LARGEST)] | None = None
    coverage_factor: Size | None = None
    dof: Size | None = None
    distribution: Distribution | None = None
    possible_range: Interval | None = None
    quantification_limit: Number | None = None

    @property
    def uncertainty_key(self) -> str:
        """The one key that supplies the uncertainty."""
        return self.given_among("budget", *STANDARD_KEYS, *EXPANDED_KEYS)[0]

    @property
    def is_absolute(self) -> bool:
        return self.uncertainty_key in ABSOLUTE_KEYS

    @property
    def is_lognormal(self) -> bool:
        return self.distribution == "lognormal" or self.uncertainty_factor is not None

    @property
    def is_simulated(self) -> bool:
        return self.distribution == "monte_carlo"

    @property
    def takes_long(self) -> bool:
        many = len(self.readings or ()) > MOST_READINGS_IN_A_REQUEST
        return many or (self.budget is not None and self.budget.is_heavy())

    @model_validator(mode="after")
    def _check_stage(self) -> Self:
        if len(given := self.given_among(*VALUE_KEYS)) > 1:
            raise DocumentError.at(
                given[1],
                message="Give the result in one way only: as a value, as readings, as a "
                "less-than bound or as a budget.",
            )
        if self.budget:
            self._check_budget(self.budget)
        else:
            self._check_uncertainty()
        self._check_distribution()
        return self

    def _check_budget(self, budget: BudgetDocument) -> None:
        if given := self.given_among(*STANDARD_KEYS, *EXPANDED_KEYS, "coverage_factor", "dof"):
            raise DocumentError.at(given[0], message="The budget supplies this, so leave it out.")
        if budget.points:
            raise DocumentError.at(
                "budget.points",
                message="A budget with points gives many results, and a decision is about one. "
                "Use the budget of a single point.",
            )
        symbols = [measurand.symbol for measurand in budget.measurands]
        if self.measurand not in symbols and (self.measurand or len(symbols) > 1):
            raise DocumentError.at(
                "measurand",
                message=f"Choose the budget's measurand to judge: {', '.join(symbols)}.",
            )

    def _check_uncertainty(self) -> None:
        given = self.given_among(*STANDARD_KEYS, *EXPANDED_KEYS)
        if not given:
            raise DocumentError.at(
                "standard_uncertainty",
                message="Give the uncertainty: standard or expanded, absolute or relative, or as "
                "a factor.",
            )
        if len(given) > 1:
            raise DocumentError.at(given[1], message="Give the uncertainty in one way only.")
        if given[0] in EXPANDED_KEYS and self.coverage_factor is None:
            raise DocumentError.at(
                "coverage_factor", message="Give the coverage factor that this uncertainty has."
            )
        if self.measurand:
            raise DocumentError.at(
                "measurand", message="A measurand is chosen only from a budget, and there is none."
            )

    def _check_distribution(self) -> None:
        if self.is_simulated and not (self.budget and self.budget.monte_carlo):
            raise DocumentError.at(
                "distribution", message="This needs a budget that has a Monte Carlo simulation."
            )
        if self.uncertainty_factor and self.distribution == "normal":
            raise DocumentError.at(
                "distribution", message="An uncertainty factor needs the lognormal distribution."
            )
        if self.is_lognormal and self.is_absolute:
            raise DocumentError.at(
                "distribution",
                message="The lognormal distribution needs a relative uncertainty or an "
                "uncertainty factor.",
            )
        if self.possible_range and (self.is_simulated or not self.is_absolute):
            raise DocumentError.at(
                "possible_range",
                message="A possible range needs an absolute uncertainty and the normal "
                "distribution.",
            )


class SecondStage(Stage):
    rule: Rule | None = None

    @model_validator(mode="before")
    @classmethod
    def _check_no_third_stage(cls, data: object) -> object:
        if isinstance(data, dict) and "second_stage" in data:
            raise DocumentError.at("second_stage", message="A decision has at most two stages.")
        return data


class ConformityDocument(Stage, Document):
    kind: Literal["conformity"]
    unit: Unit | None = None
    specification: Specification
    rule: Rule
    second_stage: SecondStage | None = None

    def is_heavy(self) -> bool:
        return self.takes_long or (self.second_stage is not None and self.second_stage.takes_long)
