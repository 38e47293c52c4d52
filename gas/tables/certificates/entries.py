"""From a certificate's table to each component's mole fraction and standard uncertainty."""

from dataclasses import dataclass

from gas.tables import answers
from gas.tables.certificates import words
from gas.tables.certificates.columns import ColumnSorter
from gas.tables.certificates.figures import Figures
from gas.tables.certificates.layout import Layout, is_name, layout_of, plain_name
from gas.tables.certificates.showing import show_columns, show_rows
from gas.tables.fractions import standard_uncertainty, to_mole_fraction
from gas.tables.names import EVERY_SUBSTANCE, candidates, recognise, same_component, substance_of
from gas.tables.sheet import Sheet
from guardband import limits
from guardband.errors import DocumentError
from guardband.tables.cells import labels_in
from guardband.tables.grid import quoted
from guardband.tables.questions import Choice, Question
from guardband.tables.reading import Reading
from guardband.tables.table import choose_sheet, kept_rows

# Raw fractions may add up to a little more than the whole.
LARGEST_TOTAL = 1.05


@dataclass(frozen=True)
class Stated:
    """As the certificate has it. Numbers have a decimal point, and keep their last zeros."""

    value: str = ""
    unit: str = ""
    uncertainty: str = ""
    # One of `UNITS`, or `RELATIVE`.
    uncertainty_unit: str = ""
    coverage_factor: float | None = None


@dataclass(frozen=True)
class Certified:
    """In mol/mol. A balance may lack either figure."""

    name: str
    mole_fraction: float | None
    standard_uncertainty: float | None
    is_balance: bool
    stated: Stated


def read_certificate(reading: Reading) -> list[Certified]:
    """The options `unit`, `uncertainty` and `coverage` supply only what the table leaves open."""
    return _read(reading, is_certificate=True)


def read_composition(reading: Reading) -> list[Certified]:
    """It may lack all uncertainties, but each of its names must count as a substance."""
    return _read(reading, is_certificate=False)


def _read(reading: Reading, is_certificate: bool) -> list[Certified]:
    grid = choose_sheet(reading, lambda grid: bool(Sheet(grid.rows).most_names(is_name)))
    layout = layout_of(reading, kept_rows(reading, grid))
    try:
        ColumnSorter(layout, reading).sort()
    finally:
        show_columns(reading, layout)
    names = _names(reading, layout, is_certificate)
    layout.data = list(names)
    figures = Figures(reading, layout)
    figures.settle_mark()
    entries = {row: _entry(layout, figures, row, name) for row, name in names.items()}
    _check(layout, figures, entries, is_certificate)
    shown = {row: _words(entry) for row, entry in entries.items()}
    show_rows(reading, layout, grid, shown)
    return list(entries.values())


def _names(reading: Reading, layout: Layout, may_be_any: bool) -> dict[int, str]:
    said, names = answers.answers_in(reading.options), dict[int, str]()
    for row in layout.data:
        in_file = layout.place(row, layout.names)
        text = labels_in({in_file[0]: layout.cell(row, layout.names)}, in_file[1])[0]
        label = plain_name(text) or text or "No name"
        answer = said.get(answers.key_of(label))
        if answer is None and not recognise(label):
            answer = said.get(answers.THE_REST)
            if not answers.is_left_out(answer):
                raise _which_component(layout, row, label, may_be_any)
        if answers.is_left_out(answer):
            layout.reasons[row] = "you left it out"
            continue
        is_own = answer is None or answers.key_of(answer) == answers.key_of(label)
        name = label if is_own or answer is None else recognise(answer) or answer
        if not may_be_any and not substance_of(name):
            raise _which_component(layout, row, label, may_be_any)
        for other in (at for at, earlier in names.items() if same_component(earlier, name)):
            message = f"{quoted(name)} is in {layout.name(other, layout.names)} too. Keep one."
            raise layout.refusal(row, layout.names, message)
        names[row] = name
        if len(names) > limits.GAS_COMPONENTS:
            message = f"This has more components than the limit of {limits.GAS_COMPONENTS}."
            raise DocumentError.at(message=message)
    if not names:
        raise DocumentError.at(message="Every component was left out.")
    return names


def _which_component(layout: Layout, row: int, label: str, may_be_any: bool) -> Question:
    cell, maybe = layout.name(row, layout.names), candidates(label)
    choices = answers.taking(label, maybe or (() if may_be_any else EVERY_SUBSTANCE))
    if may_be_any and layout.text(row, layout.names):
        own = answers.written(label)
        choices.append(Choice(f"{own}={own}", "a component: keep this name"))
    why = "can stand for more than one component" if maybe else "is not a name that is known"
    is_blank = not layout.text(row, layout.names)
    fact = f"Cell {cell} names no component" if is_blank else f"{quoted(label)} in {cell} {why}"
    question = f"{fact}. What is it?"
    return Question("components", question, [*choices, answers.leaving_out(label)], cell, label)


def _entry(layout: Layout, figures: Figures, row: int, name: str) -> Certified:
    is_balance = any(words.marks_balance(layout.text(row, at)) for at in layout.filled([row]))
    value = figures.fraction(row, is_balance)
    if value is None:
        return Certified(name, None, None, is_balance, Stated())
    fraction = to_mole_fraction(value.digits, value.unit)
    if fraction > 1:
        message = f"{value.digits} {value.unit} is more than the whole. Check the unit."
        raise layout.refusal(row, figures.fractions, message)
    found = figures.uncertainty(row, value.unit, is_balance)
    if found is None:
        return Certified(name, fraction, None, is_balance, Stated(f"{value.digits:f}", value.unit))
    given, factor = found
    standard = standard_uncertainty(given.digits, given.unit, factor, fraction)
    if standard > 1 or 0 < fraction < standard:
        message = f"The uncertainty of {name} is larger than its fraction. Check its unit."
        raise layout.refusal(row, figures.uncertainties or figures.fractions, message)
    stated = Stated(f"{value.digits:f}", value.unit, f"{given.digits:f}", given.unit, factor)
    return Certified(name, fraction, standard, is_balance, stated)


def _check(
    layout: Layout, figures: Figures, entries: dict[int, Certified], is_certificate: bool
) -> None:
    balances = [row for row, entry in entries.items() if entry.is_balance]
    if len(balances) > 1:
        raise layout.refusal(balances[1], layout.names, "Only one component can be the balance.")
    total = sum(entry.mole_fraction or 0 for entry in entries.values())
    has_open_balance = any(entry.mole_fraction is None for entry in entries.values())
    if total > (1 if has_open_balance else LARGEST_TOTAL):
        message = f"The fractions add up to {100 * total:.6g} mol %. Check them and their units."
        raise DocumentError.at(message=message)
    needs_all = is_certificate or any(it.standard_uncertainty for it in entries.values())
    for row, entry in entries.items():
        if needs_all and entry.standard_uncertainty is None and not entry.is_balance:
            message = f"{entry.name} has no uncertainty. Add a column headed Uncertainty."
            raise layout.refusal(row, figures.fractions, message)


def _words(entry: Certified) -> dict[str, str]:
    """For the preview, by the columns' keys."""
    stated = entry.stated
    factor = "" if stated.coverage_factor is None else f"{stated.coverage_factor:g}"
    uncertainty = factor and f"{stated.uncertainty} {stated.uncertainty_unit}, k = {factor}"
    fraction = f"{stated.value} {stated.unit}" if stated.value else ""
    return {
        "component": entry.name,
        "fraction": ", ".join(filter(None, [fraction, "balance" * entry.is_balance])),
        "uncertainty": uncertainty,
        "k": factor,
    }
