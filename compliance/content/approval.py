from datetime import date

from compliance.content.base import Frozen
from guardband.json_text import content_hash


class Concern(Frozen):
    method: int
    method_name: str
    code: str
    message: str

    @property
    def key(self) -> str:
        """It stays the same for as long as the warning says the same."""
        return content_hash([self.method, self.code, self.message])[:16]


class Approval(Frozen):
    """What approving adds to the content, frozen in its turn.

    `reason` is why it was approved in spite of `concerns`. Neither is printed.
    """

    number: str
    approved_by: str
    moment: str
    day: date
    self_approved: bool
    content_hash: str
    concerns: list[Concern] = []
    reason: str = ""
    # The public page that says whether the report is still current.
    status_url: str = ""
