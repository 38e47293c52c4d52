"""The file that a certificate carries: what each row prints, and the calculations behind it.

Every later version must read what an earlier one issued, so a key that is added needs a default.
"""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field, ValidationError
from pyhanko.pdf_utils.misc import PdfDecodeLimitError
from pyhanko.pdf_utils.reader import PdfFileReader

from compliance.engine.conformity.rule import Decision
from compliance.sealing.integrity import FaultError, failing_as
from guardband import limits
from guardband.documents import Json

NAME = "calculations.json"
FORMAT = 1
TOO_LARGE = f"The attachment is over the limit of {limits.UNPACKED_BYTES // 1_000_000} MB."

Part = Literal[
    "first_stage_analysis",
    "first_stage_uncertainty",
    "analysis",
    "uncertainty",
    "near_zero",
    "conformity",
]


class Piece(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False, frozen=True)


class Calculation(Piece):
    """`result` has the figures of `guardband.evaluate(document)`, without its sentences."""

    document: Json
    result: Json


class Measurement(Piece):
    """`symbol` is the measurand of the method's budget, where that has several."""

    text: str
    unit: str
    symbol: str


class FirstStage(Measurement):
    decision: Decision


class Statement(Piece):
    """A statement of conformity. `acceptance` is null where nothing passes."""

    limits: str
    acceptance: str | None
    rejection: str | None
    compared_as: str
    probability: str
    decision: Decision


class Figure(Piece):
    """A figure of a calibration point, and the budget's input that it is."""

    symbol: str
    text: str


class Point(Piece):
    state: str
    reference: Figure
    indication: Figure


class GasPart(Piece):
    """Which of the attached gas analyses a row is from, counted from 1, and which quantity."""

    analysis: int
    quantity: str


class Row(Measurement):
    """Texts are as printed, but always with a decimal point."""

    number: int
    item: str
    measurand: str
    method: str
    provider: str | None = None
    coverage_factor: str
    coverage_probability: str
    less_than: float | None = None
    point: Point | None = None
    first_stage: FirstStage | None = None
    statement: Statement | None = None
    gas: GasPart | None = None
    calculations: dict[Part, Calculation]


class Attachment(Piece):
    format: Literal[1]
    report: str
    software_version: str
    rows: list[Row] = Field(min_length=1, max_length=limits.REPORT_ROWS)
    gas_analyses: list[Calculation] = Field(default=[], max_length=limits.REPORT_ROWS)

    def as_bytes(self) -> bytes:
        return self.model_dump_json(exclude_defaults=True).encode()


def read_attachment(reader: PdfFileReader) -> Attachment:
    try:
        return Attachment.model_validate_json(_attached_bytes(reader))
    except ValidationError as error:
        problems = error.errors()
    if any(each["loc"] == ("format",) and _is_later(each["input"]) for each in problems):
        raise FaultError("The attachment is of a later format. Use a later version of Guardband.")
    place = ".".join(map(str, problems[0]["loc"]))[:200] or "its start"
    raise FaultError(f"The attachment is malformed at {place}: {problems[0]['msg']}.")


def _is_later(version: object) -> bool:
    return isinstance(version, int) and version > FORMAT


def _attached_bytes(reader: PdfFileReader) -> bytes:
    missing = f"This file has no readable attachment {NAME}, so nothing can be recomputed."
    with failing_as(missing):
        listed: Any = reader.root["/Names"]["/EmbeddedFiles"]["/Names"]
        files = [each.get_object() for each in list(listed)[1::2]]
        # Of two with one name, a viewer might show the one that was not checked.
        (file,) = (each for each in files if NAME in (each.get("/UF"), each.get("/F")))
        try:
            data = bytes(file["/EF"]["/F"].data)
        except PdfDecodeLimitError:
            raise FaultError(TOO_LARGE) from None
    return data
