from compliance.models.reports import Certificate, Report, ResultRow, Submission
from compliance.models.rules import DecisionRule
from compliance.models.specifications import Limit, Specification

__all__ = [
    "Certificate",
    "DecisionRule",
    "Limit",
    "Report",
    "ResultRow",
    "Specification",
    "Submission",
]
