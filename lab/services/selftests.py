"""Running the reference cases as a job, keeping each run, and whether the last one still counts."""

import hashlib
from collections.abc import Iterator
from dataclasses import asdict, dataclass

from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _

from guardband import __version__
from guardband.documents import Json, Run
from guardband.errors import DocumentError
from guardband.selftest import versions
from lab import inbox, jobs, turns
from lab.access import Ability
from lab.lanes import Lane
from lab.models import Job, Laboratory, Person, SelfTest
from lab.selftest_report import Trial, try_cases
from lab.services import audit

TASK = "selftest"
SEARCHED = ["ran_by", "versions", "failed_cases"]
# The rest of the time goes to the PDF.
SHARE_OF_CASES = 0.4


@dataclass(frozen=True)
class Standing:
    """`changes` are those to the installation since its `last` run."""

    version: str
    last: SelfTest | None
    changes: list[str]

    @property
    def is_validated(self) -> bool:
        return bool(self.last and self.last.passed and not self.changes)

    @property
    def message(self) -> str:
        words = {"version": self.version, "changes": ", ".join(self.changes)}
        if not self.last:
            return _("Guardband %(version)s has not been validated here yet.") % words
        if self.changes:
            sentence = _(
                "The installed version has not been validated yet. "
                "Changed since the last run: %(changes)s."
            )
        elif self.last.passed:
            sentence = _("Guardband %(version)s, as installed here, has passed the self-test.")
        else:
            sentence = _(
                "Guardband %(version)s failed its last self-test. "
                "Do not rely on its results until the cause is found."
            )
        return sentence % words


def runs() -> QuerySet[SelfTest]:
    return SelfTest.objects.defer("pdf")


def standing() -> Standing:
    last = runs().first()
    changes = versions.at_start().changes_since(last.ran_on) if last else []
    return Standing(__version__, last, changes)


def latest_job() -> Job | None:
    return Job.objects.filter(subject=TASK).first()


@transaction.atomic
def start(actor: Person) -> Job:
    """Gives the job that is under way, if there is one."""
    actor.require(Ability.ADMINISTER)
    job = latest_job()
    return job if job and job.is_open else jobs.start(actor, TASK, {}, TASK, Lane.LONG)


@transaction.atomic
def keep(trial: Trial, pdf: bytes, job: Job | None = None) -> SelfTest:
    """A job that is run twice keeps its first record."""
    if job and (earlier := runs().filter(job=job).first()):
        return earlier
    kept = SelfTest.objects.create(
        ran_at=trial.ran_at,
        created_at=turns.now(),
        ran_by=trial.ran_by,
        person=job.person if job else None,
        job=job,
        versions=asdict(trial.versions),
        passed=trial.tally.passed,
        cases=trial.tally.cases,
        failed_cases=[it.name for it in trial.tally.failures],
        pdf=pdf,
        sha256=hashlib.sha256(pdf).hexdigest(),
    )
    audit.record(kept.person, "ran", kept, after=kept.as_recorded)
    return kept


@jobs.handles(TASK, cancellable=False)
def _run(job: Job, run: Run) -> Json:
    if versions.installed().changes_since(versions.at_start()):
        # The report would name the files on disk, having tried the code in memory.
        message = _("Guardband was changed after it started. Restart it, and run the test again.")
        raise DocumentError.at(message=message)
    ran_by = f"{job.person.name} ({job.person.username})"
    trial = try_cases(ran_by, lambda fraction: run.progress(SHARE_OF_CASES * fraction))
    kept = keep(trial, trial.pdf(Laboratory.get()), job)
    return {"url": reverse("selftests"), "selftest": kept.pk, "passed": kept.passed}


@inbox.source
def _overtaken(person: Person) -> Iterator[inbox.Section]:
    """Only once there has been a run: a laboratory may validate in a way of its own."""
    if not (person.can(Ability.ADMINISTER) or person.can(Ability.APPROVE)):
        return
    now = standing()
    if now.last and not now.is_validated:
        entry = inbox.Entry(_("Self-test"), reverse("selftests"), now.message, now.last.ran_at)
        yield inbox.Section(_("Validation of the installation"), 2 if now.changes else 0, [entry])
