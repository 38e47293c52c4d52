from compliance.models.certificates import Certificate, SealKey
from compliance.models.reports import Report, ResultRow, Submission
from compliance.models.rules import DecisionRule
from compliance.models.specifications import Limit, Specification

__all__ = [
    "Certificate",
    "DecisionRule",
    "Limit",
    "Report",
    "ResultRow",
    "SealKey",
    "Specification",
    "Submission",
]
