"""What every response carries, and how uploaded files come back."""

import io

import pytest
from django.test import Client as Browser
from PIL import Image

from compliance.services import reports
from lab.services import equipment
from tests import making

SCRIPT = b"<svg xmlns='http://www.w3.org/2000/svg'><script>alert(1)</script></svg>"


def assert_strict(policy):
    directives = {name: set(rest) for name, *rest in map(str.split, policy.split(";"))}
    assert directives["default-src"] == directives["form-action"] == {"'self'"}
    for name in ("object-src", "frame-ancestors", "base-uri"):
        assert directives[name] == {"'none'"}
    assert set().union(*directives.values()) <= {"'self'", "'none'", "data:"}
    assert [name for name in directives if "data:" in directives[name]] == ["img-src"]


@pytest.mark.parametrize(
    ("method", "path", "options", "status"),
    [
        ("get", "/login/", {}, 200),
        ("get", "/health/", {}, 200),
        ("get", "/static/js/editor.js", {}, 200),
        ("get", "/login", {}, 301),
        ("get", "/reports/", {}, 302),
        ("get", "/login/?q=%00", {}, 400),
        ("get", "/login/", {"HTTP_HOST": "not a host"}, 400),
        ("get", "/api/v1/reports/", {}, 401),
        ("post", "/login/", {}, 403),
        ("get", "/nothing/", {}, 404),
        ("post", "/static/js/editor.js", {}, 405),
        ("post", "/login/", {"CONTENT_LENGTH": "10000001"}, 413),
    ],
)
def test_every_kind_of_answer_has_the_policy(laboratory, method, path, options, status):
    response = getattr(Browser(enforce_csrf_checks=True), method)(path, **options)
    assert response.status_code == status
    assert_strict(response["Content-Security-Policy"])
    assert response["X-Content-Type-Options"] == "nosniff"


def test_the_page_for_a_fault_has_the_policy(laboratory, monkeypatch):
    monkeypatch.setattr("django.contrib.auth.views.LoginView.get", lambda *given: 1 / 0)
    response = Browser(raise_request_exception=False).get("/login/")
    assert response.status_code == 500
    assert_strict(response["Content-Security-Policy"])


def test_the_apis_browser_is_allowed_inline_styles_and_nothing_more(laboratory, client):
    policy = client.get("/api/v1/docs/")["Content-Security-Policy"]
    assert_strict(policy.replace("style-src 'self' 'unsafe-inline'", "style-src 'self'"))


def test_a_certificates_copy_is_a_download_whatever_it_is(analyst, pages, api):
    calibration = making.calibration(analyst, making.balance(analyst))
    equipment.attach(analyst, calibration, 'a"; b\r\nX-Z: 1.svg', SCRIPT)
    for response in (
        pages(analyst).get(f"/equipment/files/{calibration.files.get().pk}/"),
        api(analyst).get(f"/api/v1/calibrations/{calibration.pk}/file/"),
    ):
        assert response.content == SCRIPT
        assert response["Content-Type"] == "application/octet-stream"
        assert response["Content-Disposition"] == r'attachment; filename="a\"; bX-Z: 1.svg"'


def png_with_a_script():
    file = io.BytesIO()
    Image.new("RGB", (4, 4), "red").save(file, "PNG")
    file.write(SCRIPT)
    return io.BytesIO(file.getvalue())


def test_a_sampling_picture_is_drawn_afresh_and_is_a_download(analyst, pages):
    browser, address = pages(analyst), f"/reports/{reports.create(analyst, {}).pk}/picture/"
    browser.post(f"{address}new/", {"picture": io.BytesIO(SCRIPT)})
    assert browser.get(address).status_code == 404
    browser.post(f"{address}new/", {"picture": png_with_a_script()})
    response = browser.get(address)
    assert (response["Content-Type"], response["Content-Disposition"]) == (
        "image/png",
        "attachment",
    )
    assert b"script" not in response.content


def test_a_logo_is_drawn_afresh_and_has_no_address_of_its_own(laboratory, administrator, pages):
    browser = pages(administrator)
    form = browser.get("/laboratory/").context["form"]
    fields = {it.name: it.value() for it in form if it.value() not in (None, False)}
    refused = browser.post("/laboratory/", fields | {"new_logo": io.BytesIO(SCRIPT)})
    assert "not a PNG or JPEG" in refused.text
    browser.post("/laboratory/", fields | {"new_logo": png_with_a_script()})
    laboratory.refresh_from_db()
    assert b"script" not in bytes(laboratory.logo.content)
    assert 'src="data:image/png;base64,' in browser.get("/laboratory/").text
