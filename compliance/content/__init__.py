"""Everything that a report says and rests on, as it is frozen at submission.

Stored snapshots are read back through these classes, so a key that is added needs a default.
"""

from compliance.content.approval import Approval, Concern
from compliance.content.base import Calculation, Frozen
from compliance.content.gas import GasAnalysis, GasResult
from compliance.content.lines import Figure, FirstStage, Line, Outside, Point, State
from compliance.content.report import (
    Addressee,
    Amendment,
    Change,
    Content,
    Issuer,
    Item,
    Opinion,
    ReportType,
    Sampler,
    SamplingDetails,
)
from compliance.content.results import (
    Cited,
    Entry,
    Judged,
    Measured,
    NearZero,
    Pin,
    SampleInput,
    SamplingStudy,
    Standard,
    TopDownStudy,
)

__all__ = [
    "Addressee",
    "Amendment",
    "Approval",
    "Calculation",
    "Change",
    "Cited",
    "Concern",
    "Content",
    "Entry",
    "Figure",
    "FirstStage",
    "Frozen",
    "GasAnalysis",
    "GasResult",
    "Issuer",
    "Item",
    "Judged",
    "Line",
    "Measured",
    "NearZero",
    "Opinion",
    "Outside",
    "Pin",
    "Point",
    "ReportType",
    "SampleInput",
    "Sampler",
    "SamplingDetails",
    "SamplingStudy",
    "Standard",
    "State",
    "TopDownStudy",
]
