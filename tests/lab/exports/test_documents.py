"""A study goes out as JSON, and comes in again unchanged."""

import json
import random
import subprocess
import sys

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st

from guardband.errors import DocumentError
from guardband.json_text import content_hash, read_json
from lab import sheets
from lab.exports.documents import json_of
from lab.models import Method, Study
from lab.services import exporting, revisions, studies
from lab.study_kinds import KINDS
from lab.transcription import percent_text, read_percent
from tests import making, reference
from tests.lab.exports.reading import STUDIES, numbers_in, subject, subject_of


def downloaded(person, study):
    return read_json(exporting.draft_file(person, study, "json", {}).content)


def hash_of(document):
    return content_hash({"document": document, "result": subject_of(document).result})


@pytest.mark.once
@pytest.mark.parametrize("name", STUDIES)
def test_a_study_imports_again_unchanged_and_stays_so_in_the_editor(name, analyst):
    first = studies.create(analyst, reference.document(name))
    second = studies.create(analyst, downloaded(analyst, first))
    studies.edit(analyst, second, sheets.Change())
    again = downloaded(analyst, Study.objects.get(pk=second.pk))
    assert hash_of(again) == hash_of(first.document)


@pytest.mark.parametrize("name", STUDIES)
def test_a_typed_study_is_the_same_after_another_editor_has_read_it(name):
    kind = KINDS[reference.document(name)["kind"]]
    typed, findings = kind.read(kind.sheet_of(reference.document(name)))
    again = kind.read(kind.sheet_of(read_json(json_of(typed))))[0]
    assert not findings
    assert content_hash(again) == content_hash(typed)
    assert subject_of(again).result == subject(name).result


def with_long_digits(node, draws):
    if isinstance(node, dict):
        return {key: with_long_digits(value, draws) for key, value in node.items()}
    if isinstance(node, list):
        return [with_long_digits(each, draws) for each in node]
    is_measured = isinstance(node, float) and not node.is_integer()
    return node * (1 - draws.random() * 1e-9) if is_measured else node


def test_the_editor_loses_no_digit_of_any_number():
    draws, read = random.Random(1), 0
    for name in STUDIES:
        document = with_long_digits(reference.document(name), draws)
        kind = KINDS[document["kind"]]
        try:
            again, findings = kind.read(kind.sheet_of(document))
        except DocumentError:
            continue
        read += 1
        assert not findings, name
        assert {it for it in numbers_in(document) if it % 1} <= set(numbers_in(again)), name
    assert read > 0.95 * len(STUDIES)


@given(st.floats(-1e300, 1e300))
def test_a_fraction_survives_being_shown_in_per_cent(fraction):
    assert read_percent(percent_text(fraction)) == fraction


def test_a_revision_comes_back_through_the_api_with_its_content_hash(analyst, api, pages):
    document = reference.document(making.CADMIUM) | {"monte_carlo": {"trials": 20_000}}
    revision = revisions.submit(analyst, studies.create(analyst, document), None)
    file = pages(analyst).get(f"/revisions/{revision.pk}/download/json/")
    program = api(analyst)
    made = program.post("/api/v1/studies/", {"document": file.json()}, format="json").json()
    again = program.post(f"/api/v1/studies/{made['id']}/submit/", {}, format="json").json()
    assert again["content_hash"] == revision.content_hash


@pytest.mark.parametrize("what", exporting.FORMATS)
@pytest.mark.parametrize(
    ("typed", "cause"),
    [({"inputs.m.components.0.size": ""}, "Still needed"), ({"inputs.V.value": "0"}, "by zero")],
)
def test_a_draft_without_a_result_is_not_exported(what, typed, cause, analyst, editing, pages):
    study = making.study(analyst)
    editing(analyst, study).type(typed)
    response = pages(analyst).get(f"/studies/{study.pk}/download/{what}/", follow=True)
    [message] = map(str, response.context["messages"])
    assert ("Nothing was downloaded" in message, cause in message) == (True, True)


def test_text_that_looks_like_a_list_of_numbers_is_left_alone():
    document = {"title": "1,\n  2", "readings": [1, -2.5, 3e-7]}
    assert json.loads(json_of(document)) == document
    assert b"1, -2.5, 3e-07" in json_of(document)


def upload(browser, content, **fields):
    file = SimpleUploadedFile("study.json", content)
    return browser.post(reverse("study-upload"), {"file": file, **fields})


@pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
def test_a_downloaded_study_is_uploaded_unchanged(kind, analyst, pages):
    first, browser = studies.create(analyst, kind.examples[0].document), pages(analyst)
    content = browser.get(f"/studies/{first.pk}/download/json/").content
    upload(browser, content, use=upload(browser, content).context["seen"])
    second = Study.objects.exclude(pk=first.pk).get()
    assert content_hash(second.document) == content_hash(first.document)


def test_an_upload_keeps_the_method_that_was_chosen_for_it(analyst, pages):
    method, browser = Method.objects.create(name="Lead", measurand="Lead"), pages(analyst)
    opened = browser.post(reverse("study-upload"), {"start": "file", "method": method.pk})
    assert f'name="method" value="{method.pk}"' in opened.text
    content = json_of(reference.document(making.CADMIUM))
    upload(browser, content, method=method.pk, use=upload(browser, content).context["seen"])
    assert Study.objects.get().method == method


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b'{"kind": "budget", "model": ', "line 1, column 29"),
        (b'{"kind": ["budget"]}', "no study that Guardband can open"),
        (
            json_of(reference.document(reference.names("conformity", False)[0])),
            "no study that Guardband",
        ),
        (b'{"kind": "variogram", "values": [1, NaN]}', "values.1"),
        ('{"kind": "variogram"}'.encode("utf-16"), "values"),
    ],
    ids=["cut short", "odd kind", "not a study", "not a number", "incomplete"],
)
def test_a_file_that_is_no_study_is_refused_with_its_cause(content, cause, analyst, pages):
    assert cause in upload(pages(analyst), content).context["refusal"]
    assert not Study.objects.exists()


def test_the_command_line_evaluates_a_download(analyst, tmp_path):
    revision = making.revision(analyst)
    file = tmp_path / "study.json"
    file.write_bytes(exporting.revision_file(analyst, revision, "json", {}).content)
    command = [sys.executable, "-m", "config", "evaluate", file]
    assert json.loads(subprocess.run(command, capture_output=True).stdout) == revision.result


def test_the_api_gives_the_same_files_as_the_pages(analyst, api, pages):
    revision = making.revision(analyst)
    for record in (f"studies/{revision.study_id}", f"revisions/{revision.pk}"):
        for ending in ("json/", "csv/?name=budget", "svg/?name=cause-and-effect-c_cd"):
            address = f"/{record}/download/{ending}"
            file = api(analyst).get(f"/api/v1{address}")
            assert (file.status_code, file.content) == (200, pages(analyst).get(address).content)
    refusal = api(analyst).get(f"/api/v1/revisions/{revision.pk}/download/csv/?name=other")
    assert (refusal.status_code, refusal.json()["errors"][0]["path"]) == (400, "name")
    assert "result, equations, budget" in refusal.json()["errors"][0]["message"]
    assert api(analyst).get(f"/api/v1/revisions/{revision.pk}/download/doc/").status_code == 404
