"""What a release stored opens in every later one. See releases/README.md."""

from pathlib import Path

import pytest
from django.urls import reverse

from compliance.models import Certificate, Report
from compliance.sealing.verification import verify
from gas.models import Analysis
from lab.models import Person, Revision, Study
from tests import live

BACKUPS = sorted(Path(__file__).with_name("releases").glob("*.backup"))
# A study's page is its editor, and so is a draft report's.
PAGES = {"study": Study, "revision": Revision, "report": Report, "gas-analysis": Analysis}


@pytest.mark.once
@pytest.mark.parametrize("path", BACKUPS or [None], ids=lambda path: path and path.stem)
def test_a_releases_backup_restores_and_every_record_opens(path, install, command, pages):
    restored = install()
    done = live.command(restored.variables, "restore", path)
    assert (done.returncode, done.stderr) == (0, "")
    status, said = command("audit", within=restored)
    assert status == 0, said
    with restored.running():
        assert Certificate.objects.count() >= 2
        for certificate in Certificate.objects.all():
            findings = verify(bytes(certificate.pdf), [certificate.key.identity])
            assert [it.text for it in findings if it.is_fault] == []
        assert Report.objects.filter(status="draft").exists()
        browser = pages(Person.objects.get(role="qa_manager"))
        for name, model in PAGES.items():
            urls = [reverse(name, args=[it.pk]) for it in model.objects.all()]
            assert urls
            assert {url: browser.get(url).status_code for url in urls} == dict.fromkeys(urls, 200)
