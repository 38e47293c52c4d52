"""What the web server answers by itself, for a request that never reaches Django."""

import json
from typing import Any

from waitress.channel import HTTPChannel
from waitress.task import ErrorTask
from waitress.utilities import RequestEntityTooLarge

from guardband import limits
from guardband.errors import DocumentError
from guardband.json_text import TOO_LARGE
from lab.middleware import POLICY, POLICY_HEADER

# A browser shows no answer until it has sent everything. So a body that is somewhat too large is
# received, on disk, for Django to refuse with a page; beyond this the server stops listening.
MOST_RECEIVED = 5 * limits.REQUEST_BYTES


class Refusal(ErrorTask):  # type: ignore[misc]
    def execute(self) -> None:
        error = self.request.error
        text = TOO_LARGE if isinstance(error, RequestEntityTooLarge) else f"{error.reason}."
        media_type = "text/plain; charset=utf-8"
        if getattr(self.request, "path", "").startswith("/api/"):
            media_type = "application/json"
            text = json.dumps({"errors": DocumentError.at(message=text).errors})
        self.status = f"{error.code} {error.reason}"
        self.response_headers += [("Content-Type", media_type), (POLICY_HEADER, POLICY)]
        self.set_close_on_finish()
        self.content_length = len(body := text.encode())
        self.write(body)


def refusing_options() -> dict[str, Any]:
    """For `waitress.create_server`, which has no option for the wording, hence the assignment."""
    HTTPChannel.error_task_class = Refusal
    return {"max_request_body_size": MOST_RECEIVED}
