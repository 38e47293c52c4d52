"""Pages of a long list, at a cost that hardly depends on how far in they are."""

from functools import cached_property
from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet

COUNTED_AHEAD = 500
# No table is this long, and both databases can still skip so many rows.
FURTHEST = 10**15


class Pager(Paginator[Any]):
    """Finds a page's ids first, which an index can do alone, and then reads just those rows."""

    object_list: Any
    # Whether there are more rows than `count` says.
    has_uncounted = False

    def page(self, number: int | str) -> Page[Any]:
        number = self.validate_number(number)
        start = (number - 1) * self.per_page
        stop = min(start + self.per_page, self.count)
        if start > self.count - stop:
            ids = list(self._ids.reverse()[self.count - stop : self.count - start])[::-1]
        else:
            ids = list(self._ids[start:stop])
        return self._page_of(ids, number)

    def page_of_search(self, asked: str | None) -> Page[Any]:
        """Counts only some way past the page, since a common word is in too many rows to read."""
        try:
            number = max(int(asked or 1), 1)
        except ValueError:
            number = 1
        start = min((number - 1) * self.per_page, FURTHEST)
        ids = list(self._ids[start : start + COUNTED_AHEAD + 1])
        if start and not ids:
            return self.get_page(number)
        self.has_uncounted = len(ids) > COUNTED_AHEAD
        vars(self)["count"] = start + min(len(ids), COUNTED_AHEAD)
        return self._page_of(ids[: self.per_page], number)

    @cached_property
    def _ids(self) -> QuerySet[Any, Any]:
        ids: QuerySet[Any, Any] = self.object_list.values_list("pk", flat=True)
        return ids

    def _page_of(self, ids: list[Any], number: int) -> Page[Any]:
        return Page(rows_with_ids(self.object_list, ids), number, self)


def rows_with_ids(listed: Any, ids: list[Any]) -> list[Any]:
    """In the order of the ids, which were found in `listed`."""
    rows = listed.order_by()
    # The ids have met the conditions, which would only tempt the database to search again.
    rows.query.clear_where()
    found = {row.pk: row for row in rows.filter(pk__in=ids)}
    return [found[pk] for pk in ids if pk in found]


def page_of(rows: QuerySet[Any], size: int, asked: str | None, is_search: bool) -> Page[Any]:
    pager = Pager(rows, size)
    return pager.page_of_search(asked) if is_search else pager.get_page(asked)
