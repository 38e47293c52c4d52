"""One of an input's `uncerts`, as a component."""

import math
import re
from dataclasses import dataclass

from budgets.engine.budget.parser import NUMBER
from budgets.peers.draft import DRAWN_AS_T, Draft, at, refusal
from budgets.peers.suncal import families
from budgets.peers.suncal.entries import Entry, number_in
from budgets.peers.suncal.loading import QuantityText
from budgets.peers.suncal.unit_texts import Unit, Units
from guardband import units
from guardband.coverage import student_factor
from guardband.documents import Json
from guardband.numbers import number_text
from guardband.rounding import shortest
from guardband.tables.grid import quoted

NORMAL = ("normal", "norm", "gaussian")
LIMITS = {
    "uniform": "rectangular",
    "triangular": "triangular",
    "arcsine": "u_shaped",
    "curvtrap": "curvilinear_trapezoid",
    "ctrap": "curvilinear_trapezoid",
}
# SUNCAL's window leaves these behind when a source is given another distribution.
LEFT_BEHIND = {"unc", "k", "conf", "std", "a", "d", "df", "scale", "nominal"}
# The power of ten that makes each a percentage.
SHARES = {"%": 0, "ppm": -4, "ppb": -7}
TERM = re.compile(rf"({NUMBER.pattern})(?:(%|ppm|ppb)(?:range\(({NUMBER.pattern})\))?)?")
QUANTITY = re.compile(rf"([-+]?{NUMBER.pattern})\s*\*?\s*(.*)")


@dataclass(frozen=True)
class Owner:
    """The input. Its `mean` is in `unit.text`."""

    symbol: str
    mean: float
    unit: Unit


def quantity_in(text: str, known: Units) -> tuple[float, Unit]:
    """Like `331.3 m/s`; the number is already in the unit's text."""
    found = QUANTITY.fullmatch(text.strip())
    number, rest = (number_in(found[1]), found[2]) if found else (1.0, text.strip())
    unit = known.of(f"1{rest}" if rest.startswith("/") else rest)
    return number * unit.factor, unit


class Source:
    def __init__(self, entry: Entry, name: str, owner: Owner, known: Units, draft: Draft) -> None:
        self.entry, self.name, self.owner, self.known, self.draft = entry, name, owner, known, draft
        self.label = f"{owner.symbol}, source {quoted(name)}"
        self.remarks = [entry.text("desc") or entry.text("description")]
        self.unit = self._unit()
        dof = entry.number("degf" if "degf" in entry else "df")
        self.dof = math.inf if dof is None else dof

    def component(self) -> Json:
        entry, shape = self.entry, self.entry.text("dist") or "normal"
        if shape in NORMAL or shape == "t":
            stated = self._bell(is_t=shape == "t" and math.isfinite(self.dof))
        elif shape in LIMITS:
            stated = self._limits(LIMITS[shape])
        elif shape == "resolution":
            stated = {"resolution": self.amount("a")}
        else:
            name, deviation = families.deviation_of(shape, entry, self._as_written)
            self.remarks.append(self.draft.lose_shape(self.label, name))
            stated = {"standard_uncertainty": deviation * self.unit.factor}
        for key in ("median", "loc", "shift"):
            if entry.number(key):
                self.draft.draws_differ = True
                self.draft.note(
                    f"{self.label}: its shift from zero is not carried over. SUNCAL's first-order "
                    "result leaves it out too."
                )
        entry.used |= LEFT_BEHIND
        entry.note_rest(self.draft, self.label)
        is_relative = any(key.startswith("relative_") for key in stated)
        optional = {
            "description": " ".join(filter(None, self.remarks)),
            "unit": "" if is_relative else self._own_unit(),
            "dof": self.dof if math.isfinite(self.dof) else None,
        }
        kept = {key: given for key, given in optional.items() if given not in ("", None)}
        return {"name": self.name, **stated, **kept}

    def amount(self, key: str) -> float:
        """A parameter in this source's unit. SUNCAL would take a missing one for 1."""
        number = self._as_written(key) * self.unit.factor
        if not 0 <= number < math.inf:
            raise refusal(f"“{key}” must be a finite number, and not below zero.")
        return number

    def _as_written(self, key: str) -> float:
        node, text = self.entry.node(key), self.entry.text(key)
        if not text:
            raise refusal(f"“{key}” is missing. SUNCAL would take a default without saying so.")
        with at(f"“{key}”"):
            if isinstance(node, QuantityText):
                number, unit = quantity_in(text, self.known)
                return number * _ratio(unit.text, self.unit.text) / self.unit.factor
            formula = text
            for sign, power in SHARES.items():
                formula = formula.replace(f"{sign}range(", f"/1e{2 - power}*(")
                formula = formula.replace(sign, f"/1e{2 - power}*mean")
            if "mean" not in formula or "mean" in text:
                return number_in(formula)
            number = number_in(formula, self._mean() / self.unit.factor)
        self._note_doubtful_share()
        self.remarks.append(f"In SUNCAL: {text}.")
        self.draft.note(
            f"{self.label}: {quoted(text)} is worked out as {number_text(number)}, and will not "
            "follow a change of the value."
        )
        return number

    def _mean(self) -> float:
        return abs(self.owner.mean) * _ratio(self.owner.unit.text, self.unit.text)

    def _unit(self) -> Unit:
        if text := self.entry.text("units"):
            unit = self.known.of(text)
            return (
                unit if unit != Unit() or not _has_dimension(self.owner.unit) else self.owner.unit
            )
        quantities = (it for it in self.entry.given.values() if isinstance(it, QuantityText))
        return next((quantity_in(it, self.known)[1] for it in quantities), self.owner.unit)

    def _own_unit(self) -> str:
        mine, theirs = (units.resolve(it.text).difference for it in (self.unit, self.owner.unit))
        return "" if mine == theirs else self.unit.text or "1"

    def _size(self, key: str, size: str) -> Json:
        """Keeps a share of the value, or a data sheet's sum, in a form that follows the value."""
        text = self.entry.text(key)
        terms = _terms(text, self.unit.factor)
        if "reading_percent" in terms:
            self._note_doubtful_share()
        if terms.keys() == {"reading_percent"}:
            return {f"relative_{size}": float(shortest(terms["reading_percent"]).scaleb(-2))}
        if terms.keys() - {"constant"}:
            as_standard = {"coverage_factor": 1} if size == "standard_uncertainty" else {}
            return {"specification": terms, **as_standard}
        return {size: self.amount(key)}

    def _note_doubtful_share(self) -> None:
        if self.owner.mean < 0:
            self.draft.note(
                f"{self.label}: the share is of the value's size. SUNCAL takes it of the negative "
                "value itself, and so gives another figure."
            )
        if self._own_unit():
            self.draft.note(
                f"{self.label}: the share is of the value itself. SUNCAL puts the source's own "
                "unit to that figure without converting it, and so gives another."
            )

    def _limits(self, shape: str) -> Json:
        stated = {"distribution": shape, **self._size("a", "half_width")}
        if shape == "curvilinear_trapezoid":
            stated["limit_half_width"] = self.amount("d")
            if "relative_half_width" in stated:
                stated["half_width"] = stated.pop("relative_half_width") * self._mean()
        return stated

    def _bell(self, is_t: bool) -> Json:
        if is_t and self.dof <= 2:
            raise refusal(
                "Student's t has no standard deviation with 2 degrees of freedom or fewer, and "
                "SUNCAL takes 2.00001 for them. Make it a normal source with these degrees."
            )
        if is_t and "unc" not in self.entry and "std" not in self.entry and "scale" in self.entry:
            size = {"standard_uncertainty": self.amount("scale")}
            self.draft.note(
                f"{self.label}: the scale of Student's t is the standard uncertainty here, as in "
                "the GUM. SUNCAL's first-order result takes the larger standard deviation."
            )
            return {"distribution": "student_t", **size}
        stated = self._width(is_t)
        if is_t:
            self.draft.widen_t(self.label, self.dof)
            return {"distribution": "student_t", **stated}
        if math.isfinite(self.dof):
            self.draft.note(DRAWN_AS_T)
        return stated

    def _width(self, is_t: bool) -> Json:
        entry = self.entry
        if "unc" not in entry:
            key = "scale" if "scale" in entry and "std" not in entry else "std"
            return self._size(key, "standard_uncertainty")
        probability, factor = entry.number("conf"), entry.number("k")
        if probability is None:
            if factor in (None, 1):
                return self._size("unc", "standard_uncertainty")
            if not 0 < factor < math.inf:
                raise refusal("The coverage factor must be above zero.")
            return self._size("unc", "expanded_uncertainty") | {"coverage_factor": factor}
        if not 0 < probability < 1:
            raise refusal("The confidence must be a fraction, such as 0.95.")
        size = self._size("unc", "expanded_uncertainty")
        if is_t or math.isinf(self.dof):
            return size | {"coverage_probability": probability}
        # SUNCAL ignores a normal source's degrees of freedom here; a probability would not.
        self.remarks.append(f"k is that of a normal distribution for {probability:.4g}.")
        return size | {"coverage_factor": student_factor(probability, math.inf)}


def _terms(text: str, factor: float) -> Json:
    """A sum like `0.01% + 2ppmrange(10) + 0.5` as a specification; empty if it is not one."""
    terms: Json = {}
    for part in re.split(r"(?<![eE])\+", text.replace(" ", "")):
        found = TERM.fullmatch(part)
        if not found:
            return {}
        number, sign, scale = number_in(found[1]), found[2], found[3]
        key = "full_scale_percent" if scale else "reading_percent" if sign else "constant"
        if key in terms:
            return {}
        terms[key] = float(shortest(number).scaleb(SHARES[sign])) if sign else number * factor
        if scale:
            terms["full_scale"] = number_in(scale) * factor
    return terms


def _has_dimension(unit: Unit) -> bool:
    return units.resolve(unit.text).dimension != units.DIMENSIONLESS


def _ratio(source: str, target: str) -> float:
    """For differences, which take no offset."""
    old, new = units.resolve(source), units.resolve(target)
    if not units.alike(old.dimension, new.dimension):
        raise refusal(f"A figure {units.phrase(source)} does not suit one {units.phrase(target)}.")
    return float(old.exact_scale / new.exact_scale)
