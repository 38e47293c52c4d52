"""Reports that were stored before they had types, patterns of numbers and seals."""

import json
from pathlib import Path

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from compliance.content import Content
from compliance.models import Report
from compliance.sealing.issue import preview_pdf
from lab.models import Person
from tests.compliance.bench import Editor, text_of

STORED = json.loads((Path(__file__).parent / "files" / "first_format_report.json").read_bytes())


def test_frozen_content_still_prints(db):
    text = text_of(preview_pdf(Content.model_validate(STORED["snapshot"])))
    assert "Test report" in text
    assert "1002.7 ± 1.7" in text


def test_draft_opens_and_takes_the_fields_that_it_lacks(bench, pages):
    draft = bench.draft()
    now, then = draft.sheet["items"][0]["rows"][0], STORED["sheet"]["items"][0]
    item = then | {"rows": [{key: now[key] for key in then["rows"][0]}]}
    Report.objects.update(sheet=STORED["sheet"] | {"client": str(bench.client.pk), "items": [item]})
    editor = Editor(pages(bench.analyst), draft)
    assert "9.40 ± 0.96" in editor.browser.get(draft.get_absolute_url()).text
    editor.type("deviations", "Not filtered")
    assert editor.sheet.deviations == "Not filtered"


def test_migrating_puts_their_numbers_into_series(transactional_db):
    earlier, author = ("compliance", "0001_initial"), Person.objects.create(role="analyst")
    call_command("migrate", *earlier, verbosity=0)
    try:
        old = MigrationExecutor(connection).loader.project_state(earlier).apps
        for number in ("2025-0012", "2026-0001", None):
            old.get_model("compliance", "Report").objects.create(
                number=number, edited_by_id=author.pk
            )
    finally:
        call_command("migrate", verbosity=0)
    assert list(Report.objects.order_by("id").values_list("type", "series", "serial")) == [
        ("test", "2025-#", 12),
        ("test", "2026-#", 1),
        ("test", "", None),
    ]
