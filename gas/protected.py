"""The gas records that the database itself refuses to change."""

from gas.models import Analysis
from lab.protection.rules import Rule, protect

protect(
    Rule(
        "gas.Analysis",
        "A gas analysis never changes, and is voided only once.",
        open_fields=Analysis.VOIDING_FIELDS,
        open_while="NOT {row}.is_void",
    )
)
