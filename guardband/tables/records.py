"""For flat tables, where each row is one part of a document."""

from collections.abc import Iterator
from contextlib import contextmanager

from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.tables.columns import Holds
from guardband.tables.table import Table


def records(table: Table) -> list[Json]:
    """Each row by its columns' keys: its name, and the numbers that are not blank."""
    naming = [column.key for column in table.shape.columns if column.holds == Holds.NAME]
    columns: Json = {**{key: table.names(key) for key in naming}, **table.numbers}
    return [
        {key: column[position] for key, column in columns.items() if column[position] is not None}
        for position in range(len(table.rows))
    ]


def with_unit(table: Table, fields: Json) -> Json:
    return {"unit": table.unit, **fields} if table.unit else fields


@contextmanager
def by_cell(table: Table) -> Iterator[None]:
    """Words a model's refusal of `pairs.3.value` or `values.3` as one of the cell it came from."""
    try:
        yield
    except DocumentError as error:
        problem = error.problems[0]
        steps = problem.path.split(".")
        if len(steps) < 2 or not steps[1].isdecimal():
            raise DocumentError.at(message=problem.message) from None
        key = steps[2] if len(steps) > 2 else steps[0]
        labels = {column.key: column.label for column in table.shape.columns}
        lacking = (
            f"No column holds “{labels[key]}”. " if key in labels.keys() - table.places else ""
        )
        raise table.refusal(int(steps[1]), key, lacking + problem.message) from None
