"""A source of uncertainty, between its row and its place in the document."""

from collections.abc import Callable, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from budgets.editor import statements
from budgets.editor.sheet import OTHER_UNIT, RELATIVE, SPECIFICATION_TERMS, ComponentRow
from budgets.engine.budget.document import Component
from guardband.errors import DocumentError
from guardband.numbers import read_number
from lab.transcription import (
    Transcript,
    percent_text,
    read_percent,
    read_probability,
    read_whole,
    text_of,
)

READERS: dict[str, Callable[[str], object]] = {
    "coverage_factor": read_number,
    "coverage_probability": read_probability,
    "count": read_whole,
    "beta": read_number,
    "limit_half_width": read_number,
}
PARTNERS = {
    "coverage_factor": gettext_lazy("the coverage factor k"),
    "coverage_probability": gettext_lazy("the level of confidence"),
    "count": gettext_lazy("the number of readings n"),
    "beta": gettext_lazy("the ratio of top to base"),
    "limit_half_width": gettext_lazy("the doubt in the limits"),
}


def names_of(rows: Sequence[ComponentRow]) -> dict[str, str]:
    """By row key. A row with no name takes that of its kind, numbered if need be."""
    names = {row.key: row.name.strip() for row in rows}
    for row in rows:
        if not names[row.key]:
            plain = str(statements.statement_of(row.stated_as).default_name)
            numbered = (f"{plain} {number}" for number in range(2, len(rows) + 2))
            names[row.key] = next(it for it in (plain, *numbered) if it not in names.values())
    return names


def is_relative(row: ComponentRow) -> bool:
    return row.basis == RELATIVE and statements.statement_of(row.stated_as).may_be_relative


def has_size(row: ComponentRow) -> bool:
    if row.stated_as == "specification":
        return any(getattr(row, term).strip() for term in SPECIFICATION_TERMS)
    return bool(row.size.strip())


def partners_of(row: ComponentRow) -> list[str]:
    """The figures that must go with the size."""
    statement = statements.statement_of(row.stated_as)
    for_shape = "" if statement.shape else statements.SHAPE_NEEDS.get(row.distribution, "")
    return [name for name in (statement.needs, for_shape) if name]


def transcribe(row: ComponentRow, name: str, owner: str, into: Transcript) -> None:
    statement = statements.statement_of(row.stated_as)
    labels = {"name": name, "owner": owner}
    into.copy("name", name)
    into.copy("description", row.description)
    into.copy("distribution", statement.shape or row.distribution)
    _transcribe_size(row, into)
    if row.basis == OTHER_UNIT:
        into.copy("unit", row.unit, needed=_("the unit of “%(name)s” under %(owner)s") % labels)
    for key in partners_of(row):
        needed = _("%(what)s of “%(name)s” under %(owner)s") % (labels | {"what": PARTNERS[key]})
        into.copy(key, getattr(row, key), READERS[key], needed=needed)
    into.copy("dof", row.dof, read_number)
    into.copy("reliability", row.reliability, read_percent)
    into.copy("overlaps", row.overlaps)


def _transcribe_size(row: ComponentRow, into: Transcript) -> None:
    key = statements.statement_of(row.stated_as).size_key
    if key == "specification":
        terms = into.part(key)
        for term in SPECIFICATION_TERMS:
            terms.copy(term, getattr(row, term), read_number)
        for coverage in ("coverage_factor", "coverage_probability"):
            into.copy(coverage, getattr(row, coverage), READERS[coverage])
    elif is_relative(row):
        into.copy(f"relative_{key}", row.size, read_percent, name="size")
    else:
        into.copy(key, row.size, _read_absolute if row.basis != RELATIVE else _refuse, name="size")


def _read_absolute(text: str) -> float:
    if "%" in text:
        raise DocumentError.at(
            message=_("Type the number alone, and choose “% of value” beside it.")
        )
    return read_number(text)


def _refuse(text: str) -> float:
    raise DocumentError.at(message=_("This kind of figure cannot be relative. Choose its unit."))


def row_of(component: Component) -> ComponentRow:
    name = statements.name_for(component)
    key = next(iter(statements.size_keys(component)), "standard_uncertainty")
    relative = key.startswith("relative_")
    size = None if key == "specification" else getattr(component, key)
    terms = component.specification.model_dump() if component.specification else {}
    copied = ("description", "unit", "overlaps", "dof", "count", "beta", "limit_half_width")
    texts = {it: text_of(getattr(component, it)) for it in (*copied, "coverage_factor")}
    usual = "rectangular" if name in ("resolution", "hysteresis") else "normal"
    is_usual = component.distribution == usual and name != "specification"
    return ComponentRow.model_validate(
        {
            **texts,
            **{term: text_of(value) for term, value in terms.items()},
            "name": component.name,
            "stated_as": name,
            "size": percent_text(size) if relative else text_of(size),
            "basis": RELATIVE if relative else OTHER_UNIT if component.unit else "",
            "coverage_probability": percent_text(component.coverage_probability),
            "reliability": percent_text(component.reliability),
            "distribution": ""
            if is_usual or statements.STATEMENTS[name].shape
            else component.distribution or "",
        }
    )
