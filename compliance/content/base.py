from pydantic import BaseModel, ConfigDict

from guardband.documents import Json


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Calculation(Frozen):
    """`guardband.evaluate(document)` gave `result`."""

    document: Json
    result: Json
