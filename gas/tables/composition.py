"""A peak table, as a `gas_composition` document: alone, or within a method's."""

from pydantic import ConfigDict, Field

from gas.engine.composition.routine import for_sample
from gas.tables.names import counted_as
from gas.tables.peaks import read_peaks
from guardband import limits
from guardband.documents import Json, Name, Part, parse
from guardband.errors import DocumentError
from guardband.tables.reading import Reading

STILL_NEEDED = (
    "A peak table gives only the responses. Each component still needs a working standard, a "
    "calibration curve or a response factor, which a method's document can supply."
)


class _Named(Part):
    model_config = ConfigDict(extra="ignore")

    name: Name
    balance: bool = False


class _Method(Part):
    """As much of the document as reading needs. The rest is checked when it is evaluated."""

    model_config = ConfigDict(extra="ignore")

    components: list[_Named] = Field(min_length=1, max_length=limits.GAS_COMPONENTS)
    bridges: list[_Named] | None = Field(None, max_length=limits.GAS_COMPONENTS)
    other_components: list[_Named] | None = Field(None, max_length=limits.GAS_COMPONENTS)


def read(reading: Reading) -> Json:
    if reading.options.unit:
        raise DocumentError.at("unit", message="Peak areas need no unit.")
    if reading.into is not None:
        return _within(reading, reading.into)
    responses = read_peaks(reading, None).responses
    components = [
        counted_as(name, reading.notes) | {"responses": numbers}
        for name, numbers in responses.items()
    ]
    reading.notes.append(STILL_NEEDED)
    return {"components": components}


def _within(reading: Reading, document: Json) -> Json:
    try:
        method = parse(_Method, document)
    except DocumentError as error:
        raise DocumentError.at("into", message=str(error.problems[0])) from None
    measured = [*method.components, *(method.bridges or [])]
    if any(it.balance for it in method.bridges or []):
        raise DocumentError.at("into", message="A bridge cannot be the balance.")
    unmeasured = [*(it for it in measured if it.balance), *(method.other_components or [])]
    wanted = [it.name for it in measured if not it.balance]
    table = read_peaks(reading, wanted, [it.name for it in unmeasured])
    return for_sample(document, table.responses)
