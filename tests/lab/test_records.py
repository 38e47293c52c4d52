from lab.models import AuditEntry, Client, Method
from lab.services import records

MARKUP = '<img src=x onerror="alert(1)">'


def test_a_change_is_audited_with_before_and_after(analyst, customer):
    records.save(analyst, customer, {"name": "Renamed", "address": customer.address})
    entry = AuditEntry.objects.get()
    assert (entry.person, entry.action) == (analyst, "changed")
    assert (entry.before, entry.after) == ({"name": "Example Water Company"}, {"name": "Renamed"})


def test_a_stale_form_is_refused_and_keeps_what_was_typed(analyst, qa_manager, customer, pages):
    records.save(qa_manager, customer, {"contact": "Their contact"})
    typed = {"name": "My name for it", "seen_version": 1}
    response = pages(analyst).post(f"/clients/{customer.pk}/edit/", typed)
    assert response.status_code == 412
    assert b'value="My name for it"' in response.content
    assert b"Their contact" in response.content
    assert Client.objects.get().name == "Example Water Company"


def test_a_repeated_name_is_refused_at_its_field(analyst, customer, pages):
    response = pages(analyst).post("/clients/new/", {"name": customer.name})
    assert "name" in response.context["form"].errors


def test_form_numbers_take_a_decimal_comma_but_no_guess(analyst, pages):
    typed = {"name": "M", "measurand": "Lead", "range_lower": "0,5"}
    response = pages(analyst).post("/methods/new/", typed | {"range_upper": "1,000"})
    assert "could mean 1 or 1000" in response.context["form"].errors["range_upper"][0]
    pages(analyst).post("/methods/new/", typed)
    assert Method.objects.get().range_lower == 0.5


def test_lists_are_searched_and_paged(analyst, pages):
    Client.objects.bulk_create(Client(name=f"Dairy {number:02}") for number in range(30))
    found = pages(analyst).get("/clients/?q=dairy&page=2").context["page"]
    assert [client.name for client in found] == [f"Dairy {number}" for number in range(25, 30)]
    assert b"Nothing matches" in pages(analyst).get("/clients/?q=brewery").content


def test_markup_in_a_name_stays_text(analyst, pages):
    client = records.save(analyst, Client(), {"name": MARKUP, "address": f"{MARKUP}\n{MARKUP}"})
    for url in ("/clients/", f"/clients/{client.pk}/", f"/clients/{client.pk}/edit/", "/audit/"):
        page = pages(analyst).get(url).content
        assert b"&lt;img" in page
        assert b"<img" not in page
