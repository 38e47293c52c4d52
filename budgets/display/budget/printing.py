"""What the printed budget holds."""

from budgets.display.budget.points import points_table
from budgets.display.budget.view import budget_view
from guardband.documents import Json

MOST_FULL_POINTS = 20
MOST_LISTED_POINTS = 1000


def pdf_context(document: Json, result: Json) -> Json:
    """`budgets` has one view for each point that is printed in full, or else the only one."""
    count = len(result.get("points") or [result])
    budgets = [
        budget_view(document, result, {"point": str(index)})
        for index in range(min(count, MOST_FULL_POINTS))
    ]
    return {
        "budget": budgets[0],
        "budgets": budgets,
        "points": points_table(result, 0, MOST_LISTED_POINTS),
    }
