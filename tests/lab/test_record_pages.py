"""What the pages of plain records fold away, and what they must not."""

import re

import pytest
from django.urls import reverse

from lab.models import Laboratory, Method
from lab.services import installation, records
from tests.compliance import calibrating
from tests.compliance.bench import Bench
from tests.lab.test_accounts import SETUP

UNFOLDED = '<details id="of-one-result" open>'


def test_set_up_takes_the_country_in_either_case(db, client):
    path = installation.setup_path()
    assert "Give two letters" in client.post(path, SETUP | {"country": "Germany"}).text
    client.post(path, SETUP | {"country": "de"})
    assert Laboratory.get().country == "DE"


@pytest.mark.parametrize(("fields", "is_open"), [({}, False), ({"range_lower": 0.0}, True)])
def test_methods_range_is_unfolded_if_it_has_one(analyst, pages, fields, is_open):
    method = records.save(analyst, Method(), {"name": "Lead", "measurand": "Lead", **fields})
    page = pages(analyst).get(reverse("method-edit", args=[method.pk])).text
    assert (UNFOLDED in page) == is_open


def test_error_in_a_folded_field_is_in_view(analyst, pages):
    form = {"name": "Lead", "measurand": "Lead", "quantification_limit": "low"}
    assert UNFOLDED in pages(analyst).post(reverse("method-new"), form).text


def test_empty_list_has_no_search_box_but_a_fruitless_search_does(analyst, pages):
    def is_hidden(**query):
        page = pages(analyst).get(reverse("methods"), query).text
        return "hidden" in re.search(r'<form class="search"[^>]*>', page)[0]

    assert is_hidden()
    assert not is_hidden(q="lead")


def test_equipments_history_has_its_certificates(analyst, qa_manager, customer, pages):
    bench = Bench(analyst, qa_manager, customer)
    own, _other = (calibrating.new_standard(bench, name) for name in ("K-1", "K-2"))
    history = pages(analyst).get(own.get_absolute_url()).context["history"]
    assert [entry.record_id for entry in history] == [own.latest.pk, own.pk]
