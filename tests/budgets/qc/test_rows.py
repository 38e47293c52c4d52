import threading

import pytest
from django.db import IntegrityError, connection, transaction

from budgets.qc import services
from budgets.qc.entries import Batch, Entry
from budgets.qc.models import ControlRow
from lab.services import audit
from tests.budgets.qc import making


@pytest.fixture
def client(api, analyst):
    return api(analyst)


@pytest.fixture
def send(client, control):
    def post(*rows):
        usual = {"control": control.pk, "date": "2020-03-02", "run": "R1"}
        rows = [usual | (row if isinstance(row, dict) else {"value": row}) for row in rows]
        return client.post("/api/v1/qc-rows/", {"rows": rows})

    return post


def stored():
    return list(ControlRow.objects.values_list("value", flat=True))


def test_replicates_are_kept_and_sending_them_again_in_any_order_adds_nothing(send):
    assert send(200, 200, 201).json() == {"added": 3, "already_stored": 0}
    assert send(201, 200, 200).json() == {"added": 0, "already_stored": 3}
    assert send(201).json() == {"added": 0, "already_stored": 1}
    assert send(200, 201, 200, 200).json() == {"added": 1, "already_stored": 3}
    assert stored() == [200, 200, 201, 200]


def test_another_value_for_a_stored_row_refuses_the_whole_batch(send, analyst, method):
    send(200)
    other = making.control(analyst, method, name="Other")
    response = send({"control": other.pk, "value": 5}, {"run": "R2", "value": 7}, 205)
    (error,) = response.json()["errors"]
    assert (response.status_code, error["path"]) == (409, "rows.2.value")
    assert "already has 200 for 2020-03-02, run R1, and this gives 205" in error["message"]
    assert stored() == [200]


def test_a_numbered_replicate_may_come_later_and_only_once(send):
    send(200)
    assert send({"value": 200, "replicate": 2}).status_code == 201
    assert send({"value": 200, "replicate": 2}).status_code == 200
    assert send({"value": 203, "replicate": 2}).status_code == 409


def test_another_unit_is_converted_exactly_and_is_then_the_same_row(send):
    send({"value": 0.2001, "unit": "mg/L"})
    assert send(200.1).json()["added"] == 0
    assert stored() == [200.1]


def test_a_bad_row_is_refused_at_its_place(send):
    faults = {"unit": "mg/kg", "date": "2098-01-01", "value": "1,020", "second": 2, "control": 0}
    for key, fault in [*faults.items(), ("value", 1e300), ("date", "03/04/2020")]:
        response = send(200, {"value": 1, key: fault})
        assert [it["path"] for it in response.json()["errors"]] == [f"rows.1.{key}"]
    assert stored() == []


def test_corrected_and_excluded_rows_are_audited_and_do_not_come_back(send, client):
    send(2000, 190)
    wrong, odd = ControlRow.objects.all()
    client.post(f"/api/v1/qc-rows/{wrong.pk}/correct/", {"value": 200, "reason": "A slip"})
    client.post(f"/api/v1/qc-rows/{odd.pk}/exclude/", {"reason": "Air bubble"})
    assert send(2000, 190).json()["added"] == send(200, 190).json()["added"] == 0
    assert list(ControlRow.objects.values_list("value", "is_excluded")) == [
        (200, False),
        (190, True),
    ]
    entry = audit.history(wrong).get()
    assert (entry.before["result"], entry.after["result"], entry.reason) == (2000, 200, "A slip")
    back = client.post(f"/api/v1/qc-rows/{odd.pk}/include/", {"reason": "It was sound"})
    assert back.json()["is_excluded"] is False


def test_a_change_needs_a_reason_and_the_latest_version(send, client):
    send(200)
    url = f"/api/v1/qc-rows/{ControlRow.objects.get().pk}/"
    assert client.post(url + "exclude/", {"reason": " "}).status_code == 400
    assert client.post(url + "exclude/", {"reason": "Why"}, HTTP_IF_MATCH="7").status_code == 412
    assert client.delete(url).status_code == 405


def test_the_unit_cannot_change_under_stored_rows(send, client, control):
    send(200)
    response = client.patch(f"/api/v1/controls/{control.pk}/", {"unit": "mg/L"})
    assert response.json()["errors"][0]["path"] == "unit"


def test_the_database_itself_refuses_a_second_row_of_one_identity(send):
    send(200)
    twin = ControlRow.objects.get()
    twin.pk = None
    with pytest.raises(IntegrityError), transaction.atomic():
        twin.save()


@pytest.mark.django_db(transaction=True)
def test_senders_at_the_same_moment_store_the_rows_once(analyst, control):
    batch, added = Batch(control, [Entry(making.START, 200.0)] * 2), []
    start = threading.Barrier(4)

    def sender():
        start.wait()
        added.append(len(services.add_rows(analyst, [batch], "a test")[0].new))
        connection.close()

    threads = [threading.Thread(target=sender) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert (sorted(added), stored()) == ([0, 0, 0, 2], [200, 200])


def test_a_control_is_made_through_the_api_and_charted(client, method):
    fields = {"method": method.pk, "name": "CRM", "centre": 10, "standard_deviation": 1}
    assert client.post("/api/v1/controls/", fields | {"centre": "10"}).status_code == 400
    made = client.post("/api/v1/controls/", fields).json()["id"]
    rows = [{"control": made, "date": "2020-01-01", "value": value} for value in (14, 13, 10)]
    client.post("/api/v1/qc-rows/", {"rows": rows})
    chart = client.get(f"/api/v1/controls/{made}/chart/").json()
    assert [it["code"] for it in chart["violations"]] == ["action", "two_of_three"]
    assert (chart["state"], chart["result"]["action_limits"]) == ("Out of control", [7, 13])
