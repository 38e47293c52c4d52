"""What the items and the bias of a validation share: series, and keys that depend on a method."""

from collections.abc import Mapping
from functools import cache
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from budgets.engine.entries import Numbers
from guardband.documents import Part
from guardband.errors import DocumentError, Problem
from guardband.fields import Number, SizeOrZero, whole
from guardband.hints import Shown, gettext_noop

When = tuple[str, tuple[str, ...]] | None
SeriesCount = Annotated[int, Field(ge=2, le=10**9), BeforeValidator(whole)]
SUMMARY = ("mean", "standard_deviation", "count")


def only(*methods: str) -> When:
    return ("method", methods)


def on_scale(label: str, help: str = "", when: When = None, rare: bool = False) -> Shown:
    """A figure that is in the data's unit or, on the relative scale, a fraction."""
    return Shown(
        label, help, unit="{unit}", percent_when=("scale", "relative"), when=when, rare=rare
    )


def shown_readings(when: When = None) -> Shown:
    return Shown(
        gettext_noop("Results"),
        gettext_noop("Or leave these blank, and give their mean, standard deviation and number."),
        unit="{unit}",
        when=when,
    )


def shown_mean(when: When = None) -> Shown:
    return Shown(gettext_noop("Mean"), unit="{unit}", when=when)


def shown_deviation(when: When = None) -> Shown:
    return Shown(
        gettext_noop("Standard deviation"),
        gettext_noop("Of single results, in their own unit."),
        unit="{unit}",
        when=when,
    )


def shown_count(when: When = None) -> Shown:
    return Shown(gettext_noop("Number of results"), when=when)


class Series(Part):
    readings: Annotated[Numbers | None, shown_readings()] = None
    mean: Annotated[Number | None, shown_mean()] = None
    standard_deviation: Annotated[SizeOrZero | None, shown_deviation()] = None
    count: Annotated[SeriesCount | None, shown_count()] = None

    @model_validator(mode="after")
    def _has_one_form(self) -> Self:
        check_series(self)
        return self


def check_series(part: Part) -> None:
    """Refuses a part unless it has either readings or their whole summary."""
    readings = dict(part)["readings"]
    given = [key for key in SUMMARY if getattr(part, key) is not None]
    if readings and given:
        message = "Give either the results or their mean, standard deviation and number, not both."
        raise DocumentError.at(given[0], message=message)
    if given:
        require(part, SUMMARY)
    elif len(readings or ()) < 2:
        message = "Give at least 2 results, or else their mean, standard deviation and number."
        raise DocumentError.at("readings", message=message)


def series_in(part: Part) -> Series:
    """The series of a part that holds a series' keys among its own, and has checked them."""
    return Series.model_construct(**{key: getattr(part, key) for key in Series.model_fields})


def require(part: Part, keys: tuple[str, ...], message: str = "This is required.") -> None:
    if missing := [key for key in keys if getattr(part, key) is None]:
        raise DocumentError(Problem(key, message) for key in missing)


def is_given(part: Part, key: str) -> bool:
    """A key at its default says nothing, and a form may well send it."""
    return getattr(part, key) not in (type(part).model_fields[key].default, [])


def refuse_foreign_keys(part: Part, method: str) -> None:
    """The form's hints are the one list of which key goes with which method."""
    foreign = [
        Problem(key, "This is not used with this kind of data. Leave it out.")
        for key, methods in _methods_by_key(type(part)).items()
        if method not in methods and key in part.model_fields_set and is_given(part, key)
    ]
    if foreign:
        raise DocumentError(foreign)


@cache
def _methods_by_key(model: type[Part]) -> Mapping[str, tuple[str, ...]]:
    return {
        key: hint.when[1]
        for key, field in model.model_fields.items()
        for hint in field.metadata
        if isinstance(hint, Shown) and hint.when
    }
