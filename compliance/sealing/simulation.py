"""How far a decision by Monte Carlo may move when NumPy's random streams are not the same.

A limit's tolerance is that of JCGM 101, 7.9.2, or its scatter between two runs if that is more.
"""

import math
from functools import cached_property

import numpy as np

from budgets.engine import budget as budget_engine
from budgets.engine.budget.summaries import numerical_tolerance
from compliance.engine.conformity.document import ConformityDocument, Stage
from compliance.engine.conformity.rule import Decision, Rule
from compliance.sealing.figures import SIGNS, Difference, numbers_in
from guardband.documents import Json, Run, parse

# Two honest runs differ by more than this many standard deviations twice in 1e9.
DEVIATIONS = 6
# Where hardly any draws fall in a tail, their count is not normally distributed.
STRAY_DRAWS = 20
# A printed limit has three digits more than the uncertainty.
PRINTING = 1e-3
ZONES = {"acceptance_text": "acceptance_limits", "rejection_text": "rejection_limits"}


def unexplained(
    found: list[Difference], document: Json, stated: Json, fresh: Json
) -> list[Difference]:
    """Those differences in a conformity result that other random numbers do not account for."""
    parsed = parse(ConformityDocument, document)
    first = _Simulation(parsed, parsed.rule, stated, fresh)
    stages: dict[tuple[str, ...], _Simulation] = {(): first}
    if (second := parsed.second_stage) and stated.get("stage") == fresh["stage"] == 2:
        stages = {
            (): _Simulation(second, second.rule or parsed.rule, stated, fresh),
            ("first_stage",): _Simulation(
                parsed, parsed.rule, stated["first_stage"], fresh["first_stage"]
            ),
        }
    left = []
    for each in found:
        start = ("first_stage",) if each.path[0] == "first_stage" and len(stages) > 1 else ()
        if not stages[start].explains(str(each.path[len(start)])):
            left.append(each)
    return left


class _Simulation:
    def __init__(self, stage: Stage, rule: Rule, stated: Json, fresh: Json) -> None:
        self.stage, self.rule, self.stated, self.fresh = stage, rule, stated, fresh

    def explains(self, key: str) -> bool:
        if not self.stage.is_simulated:
            return False
        if key == "probability_of_conformity":
            stated, fresh = self.stated[key], self.fresh[key]
            return bool(0 <= stated <= 1 and abs(stated - fresh) <= self._scatter(fresh))
        if not (self.rule.guard_band and self.rule.guard_band.probability):
            return False
        if key in ZONES.values():
            return self._has_near_limits(key)
        if key in ZONES:
            return self._words_its_limits(key)
        if key == "rounded":
            return self._is_rounded_truly()
        return key == "decision" and self._follows_from_its_limits()

    @cached_property
    def _draws(self) -> np.ndarray:
        """In the unit of the limits."""
        budget = self.stage.budget
        assert budget
        result, draws = budget_engine.evaluate_with_draws(budget, Run())
        symbols = [each.symbol for each in budget.measurands]
        own = result.measurands[symbols.index(self.stage.measurand or symbols[0])]
        scale: float = self.fresh["standard_uncertainty"] / own.standard_uncertainty
        return draws[own.symbol] * scale

    def _scatter(self, probability: float) -> float:
        """Of the difference between two runs' shares of draws."""
        trials = self._draws.size
        deviation = math.sqrt(2 * probability * (1 - probability) / trials)
        return DEVIATIONS * deviation + STRAY_DRAWS / trials

    @cached_property
    def _tolerance(self) -> float:
        """A limit is a quantile of the draws, whose scatter follows from that of their share."""
        assert self.rule.guard_band
        assert self.rule.guard_band.probability
        tail = 1 - self.rule.guard_band.probability
        shift = self._scatter(tail)
        levels = np.clip([tail - shift, tail, tail + shift], 0, 1)
        reach = np.diff(np.quantile(self._draws, [levels, 1 - levels[::-1]])).max()
        rounding = self.rule.rounding
        step = float(rounding.step) if rounding and rounding.limits else 0.0
        return max(float(reach), numerical_tolerance(self.fresh["standard_uncertainty"], 2)) + step

    def _has_near_limits(self, key: str) -> bool:
        stated, fresh = _ends(self.stated[key]), _ends(self.fresh[key])
        return stated.keys() == fresh.keys() and all(
            abs(stated[side] - fresh[side]) <= self._tolerance for side in fresh
        )

    def _words_its_limits(self, key: str) -> bool:
        text, ends = self.stated[key] or "", _ends(self.stated[ZONES[key]]).values()
        slack = PRINTING * self.fresh["standard_uncertainty"]
        printed = numbers_in(text)
        return (
            SIGNS.findall(text) == SIGNS.findall(self.fresh[key] or "")
            and len(printed) == len(ends)
            and all(abs(float(at) - end) <= slack for at, end in zip(printed, ends, strict=True))
        )

    def _is_rounded_truly(self) -> bool:
        """Near a limit, a value is given more digits; so it has others if the limit moves."""
        stated, fresh = self.stated["rounded"], self.fresh["rounded"]
        (value,), (uncertainty,) = numbers_in(stated["value"]), numbers_in(fresh["uncertainty"])
        place = min(int(each.as_tuple().exponent) for each in (value, uncertainty))
        is_true = abs(float(value) - self.fresh["value"]) <= 0.500001 * 10.0**place
        return bool(is_true and stated["uncertainty"] == fresh["uncertainty"])

    def _follows_from_its_limits(self) -> bool:
        """Other draws can move a limit past the value, but never the specification's own."""
        value, scheme = self.fresh["compared_value"], self.rule.scheme
        stated, fresh = (
            [_holds(result[key], value) for key in ZONES.values()]
            for result in (self.stated, self.fresh)
        )
        if stated == fresh or self.fresh["decision"] == Decision.NO_DECISION:
            return False
        is_accepted, is_not_rejected = stated
        between = scheme.just_inside if is_accepted != fresh[0] else scheme.just_outside
        expected = Decision.PASS if is_accepted else between if is_not_rejected else Decision.FAIL
        return bool(self.stated["decision"] == expected)


def _ends(limits: Json | None) -> dict[str, float]:
    return {side: at for side in ("lower", "upper") if (at := (limits or {}).get(side)) is not None}


def _holds(limits: Json | None, value: float) -> bool:
    ends = _ends(limits)
    return bool(ends) and ends.get("lower", -math.inf) <= value <= ends.get("upper", math.inf)
