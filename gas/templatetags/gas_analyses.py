from django import template
from django.db.models import QuerySet

from gas.analyses import showing
from gas.analyses.documents import Responses
from gas.analyses.searching import methods_in_use
from gas.analyses.views.tables import PostedTable
from gas.models import Analysis
from guardband.documents import Json
from lab.models import Method

register = template.Library()
register.filter(showing.headline)
register.filter(showing.reference_conditions)

RECENT = 5


@register.simple_tag
def laboratory_analyses_gas() -> bool:
    return methods_in_use().exists()


@register.filter
def recent_analyses(method: Method) -> QuerySet[Analysis]:
    return method.analyses.prefetch_related("revision")[:RECENT]


@register.inclusion_tag("gas/analyses/_peaks.html")
def peak_table(responses: Responses, caption: str) -> dict[str, object]:
    """A component whose responses come from fewer runs has blanks for the rest."""
    count = max(map(len, responses.values()))
    rows = {name: [*runs, *[None] * (count - len(runs))] for name, runs in responses.items()}
    return {"caption": caption, "runs": range(1, count + 1), "rows": list(rows.items())}


@register.inclusion_tag("gas/analyses/_table.html")
def posted_table(table: PostedTable) -> Json:
    return table.context
