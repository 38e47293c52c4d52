"""The reports' records that the database itself refuses to change."""

from lab.protection.rules import Rule, protect

FROZEN = "A report as it was submitted never changes."
GOES_BACK = (
    "NEW.status NOT IN (OLD.status, 'superseded', 'withdrawn') "
    "AND NOT (OLD.status = 'approved' AND NEW.status = 'issued')"
)

protect(Rule("compliance.Submission", FROZEN))
protect(Rule("compliance.ResultRow", FROZEN))
protect(Rule("compliance.Certificate", "An issued certificate never changes."))
protect(
    Rule(
        "compliance.Report",
        "A numbered report never changes, except to be issued, superseded or withdrawn.",
        when="{row}.number IS NOT NULL",
        only=(
            *("id", "number", "series", "serial", "token"),
            *("approval", "submission", "client", "type"),
        ),
        never=GOES_BACK,
    )
)
