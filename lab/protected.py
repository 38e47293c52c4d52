"""The laboratory's records that the database itself refuses to change."""

from lab.models import Revision
from lab.protection.rules import Rule, protect

FROZEN = "A revision never changes, and is decided only once."

protect(Rule("lab.AuditEntry", "Audit entries never change."))
protect(Rule("lab.Picture", "A picture never changes."))
protect(Rule("lab.SelfTest", "A self-test never changes."))
protect(
    Rule(
        "lab.Revision",
        FROZEN,
        open_fields=Revision.DECISION_FIELDS,
        open_while="{row}.status = 'submitted'",
    )
)
protect(Rule("lab.Revision_contributors", FROZEN))
protect(Rule("lab.Link", FROZEN, when="{row}.revision_id IS NOT NULL"))
