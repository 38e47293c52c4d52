"""One of the two tables on the page for a new analysis."""

from django.http import QueryDict

from gas.analyses import answers
from gas.analyses.calculating import revision_of
from gas.analyses.peak_tables import TableReader
from gas.tables.peaks import PeakTable
from guardband.documents import Json
from guardband.errors import DocumentError
from guardband.tables.questions import Question
from lab.forms.importing import TableForm
from lab.models import Method
from lab.views.guard import Request
from lab.views.importing import understood

SAMPLE, STANDARD = "peaks-", "standard-"
FOLDED_AWAY = ("sheet", "encoding", "separator", "decimal", "columns")


class PostedTable:
    """`table` is None while it is blank, refused, or waits for an answer."""

    def __init__(self, request: Request, prefix: str, method: Method, sample: str = "") -> None:
        fields = QueryDict(mutable=True)
        for name in request.POST:
            if name.startswith(prefix):
                fields[name.removeprefix(prefix)] = request.POST.get(name, "")
        self.prefix = prefix
        self.form = TableForm.posted(fields, request.FILES.get(f"{prefix}file"))
        self.asks_again = "ask" in fields and fields.get("source") == self.form.source
        self.table: PeakTable | None = None
        self.context: Json = {}
        if not self.form.is_blank:
            self._read(method, sample)

    def _read(self, method: Method, sample: str) -> None:
        earlier, outcome = answers.last_given(method), Json()
        taken = {} if self.asks_again else earlier
        reader = TableReader(self.form.data, self.form.answers, taken, sample)
        try:
            self.table = reader.read(revision_of(method).document, self.prefix == STANDARD)
        except Question as question:
            outcome = {"question": question, "suggested": answers.earlier_choice(question, earlier)}
        except DocumentError as error:
            outcome = {"refusal": error.problems[0].message}
        self.context = understood(self.form, reader.reading) | outcome
        self.context |= {
            "prefix": self.prefix,
            "table": self.table,
            "as_before": reader.as_before,
            "is_adjusted": any(name in self.form.answers for name in FOLDED_AWAY),
            "asks_again": self.asks_again,
        }
