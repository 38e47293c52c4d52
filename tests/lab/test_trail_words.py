"""With its index, a search finds what reading every column of every entry would."""

import json
import random

import pytest
from django.db import connection, transaction
from django.db.models import Q

from lab import word_indexes
from lab.models import AuditEntry
from lab.services import audit
from lab.trail import words

PIECES = [
    "Lead",
    "lead",
    "Mühle",
    'a"b',
    "5%",
    "x_y",
    "c:\\d",
    "µg/L",
    "AND",
    "(*)",
    "水質検査",
    "qa_",
]


def plainly(query):
    entries = AuditEntry.objects.all()
    as_typed = (
        "person__name",
        "person__username",
        "action",
        "record_type",
        "record_name",
        "reason",
    )
    for word in query.split():
        escaped = json.dumps(word, ensure_ascii=False)[1:-1]
        anywhere = Q(before__icontains=escaped) | Q(after__icontains=escaped) | Q(digest=word)
        entries = entries.filter(
            anywhere | Q(*((f"{it}__icontains", word) for it in as_typed), _connector=Q.OR)
        )
    return list(entries.values_list("pk", flat=True))


def found(query):
    return list(words.with_words(AuditEntry.objects.all(), "q", query).values_list("pk", flat=True))


@pytest.fixture
def queries(analyst, qa_manager, customer):
    chance = random.Random(1)

    def text():
        return chance.choice(["", " "]).join(chance.sample(PIECES, 2))

    with transaction.atomic():
        for _ in range(20):
            who = chance.choice([analyst, qa_manager, None])
            audit.record(who, "changed", customer, after={"text": text()}, reason=text())
    others = ["ühl", "EA", '"', "nowhere", "changedclient", AuditEntry.objects.all()[3].digest]
    return [*PIECES, *others, *(text() for _ in range(10))]


@pytest.mark.parametrize("most_candidates", [3, 1000])
def test_rare_and_common_words_are_all_found(queries, most_candidates, monkeypatch):
    monkeypatch.setattr(words, "MOST_CANDIDATES", most_candidates)
    assert word_indexes.trail_needs_asking() == (connection.vendor == "sqlite")
    assert all(map(found, PIECES))
    assert list(map(found, queries)) == list(map(plainly, queries))


def test_words_are_found_without_the_index_and_once_it_is_made_again(queries):
    connection.check_constraints()
    for step in (word_indexes.remove, word_indexes.install):
        step()
        assert found("lead ühl") == plainly("lead ühl") != []
    assert word_indexes.trail_needs_asking() == (connection.vendor == "sqlite")
