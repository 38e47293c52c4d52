"""Finding the entries that have some words, among millions."""

import json
import re
from dataclasses import dataclass

from django.db.models import Func, Q, QuerySet, TextField
from django.db.models.expressions import RawSQL
from django.db.models.lookups import IContains

from lab import searching, word_indexes
from lab.models import AuditEntry, Person

AS_JSON = ("before", "after")
DIGEST = re.compile("[0-9a-f]{64}")
SHORTEST_INDEXED = 3
# A word in more entries than this fills a page sooner if the trail is simply read from the end.
MOST_CANDIDATES = 20_000
TEXT = Func(
    *word_indexes.TRAIL_COLUMNS,
    template="(%(expressions)s)",
    arg_joiner=word_indexes.JOINER,
    output_field=TextField(),
)


@dataclass(frozen=True)
class Word:
    """`naming` picks the entries that have it outside their text: in a person or a digest."""

    typed: str
    naming: Q

    @property
    def escaped(self) -> str:
        return json.dumps(self.typed, ensure_ascii=False)[1:-1]

    @property
    def condition(self) -> Q:
        in_text = Q(IContains(TEXT, self.typed))
        if self.escaped == self.typed:
            return in_text | self.naming
        exactly = [
            (f"{column}__icontains", self.escaped if column in AS_JSON else self.typed)
            for column in word_indexes.TRAIL_COLUMNS
        ]
        in_text |= Q(IContains(TEXT, self.escaped))
        return (in_text & Q(*exactly, _connector=Q.OR)) | self.naming


def with_words(entries: QuerySet[AuditEntry], name: str, query: str) -> QuerySet[AuditEntry]:
    words = [Word(typed, _naming(typed)) for typed in searching.words_of(query)]
    if word_indexes.trail_needs_asking():
        indexed = [word for word in words if len(word.typed) >= SHORTEST_INDEXED]
        plain = [word for word in indexed if not word.naming]
        for group in filter(None, [plain, *([word] for word in indexed if word.naming)]):
            entries = entries.filter(_candidates(group))
    return entries.filter(*(word.condition for word in words))


def _naming(word: str) -> Q:
    people = Person.objects.filter(Q(name__icontains=word) | Q(username__icontains=word))
    ids, digest = list(people.values_list("pk", flat=True)), word.rpartition(":")[2].lower()
    by_person = Q(person__in=ids) if ids else Q()
    return by_person | Q(digest=digest) if DIGEST.fullmatch(digest) else by_person


def _candidates(words: list[Word]) -> Q:
    """Holds for every entry that has all the words, and for as few others as is quickly known."""
    spellings = [sorted({word.typed, word.escaped}) for word in words]
    ids = word_indexes.newest_entries_with(spellings, MOST_CANDIDATES + 1)
    if naming := words[0].naming:
        ids += AuditEntry.objects.filter(naming).values_list("pk", flat=True)[: MOST_CANDIDATES + 1]
    if len(ids) > MOST_CANDIDATES:
        return Q(pk__lte=max(ids))
    return Q(pk__in=RawSQL("SELECT value FROM json_each(%s)", [json.dumps(ids)]))
