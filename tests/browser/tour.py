"""A tour of every page of the example laboratory.

The stops come from the table of routes and roles, which must list every route. So a new page joins
the tour by itself, unless it needs a state that the example laboratory lacks: see `_rare_states`.
"""

import re
from dataclasses import dataclass, field
from unittest import mock

from django.db import transaction
from django.test import Client as Browser
from django.urls import get_resolver, is_valid_path

from budgets.classic.forms import NORMAL
from budgets.classic.table import Source, Table, fields_of
from lab import jobs
from lab.login_codes import Secret
from lab.mail import passwords
from lab.models import Authenticator, Job, Person, Revision
from lab.services import installation, revisions, studies
from lab.study_kinds import KINDS
from tests.making import PASSWORD
from tests.test_permissions import ROLES, ROWS, views_in

STAFF = ("qa_manager", "admin", "analyst")
OUTSIDERS = ("anonymous", "client_water")
# These give a file, but only in a state that the tour lacks.
FILES = ("/reports/1/picture/", "/reports/1/dcc/")


@dataclass(frozen=True)
class Stop:
    role: str
    path: str
    # What to post there, if anything.
    form: dict | None = None
    statuses: tuple[int, ...] = (200, 400)

    def __str__(self):
        return f"{'GET' if self.form is None else 'POST'} {self.path} as {self.role}"


@dataclass
class Tour:
    """Each stop's HTML, and the paths that were seen to give a page or never to give one."""

    pages: list[tuple[Stop, str]] = field(default_factory=list)
    paths: list[str] = field(default_factory=lambda: list(FILES))

    def visit(self, stop):
        response = _answer(stop, follow=True)
        assert _is_page(stop, response), stop
        self._keep(stop, response)

    def visit_routes(self, ids):
        """Of pages that have the same templates and status, only the first is kept."""
        seen = set()
        for stop in _of_routes(ids):
            response = _answer(stop, follow=False)
            if _is_page(stop, response):
                templates = frozenset(it.name for it in response.templates)
                if (looks := (stop.role in OUTSIDERS, response.status_code, templates)) not in seen:
                    self._keep(stop, response)
                seen.add(looks)
            if response.status_code in (*stop.statuses, 405):
                self.paths.append(stop.path)

    def _keep(self, stop, response):
        self.pages.append((stop, response.text))
        self.paths.append(response.request["PATH_INFO"])

    def missed_routes(self):
        seen = {(it.func, it.url_name) for it in map(is_valid_path, self.paths) if it}
        return [
            str(route.pattern)
            for top in get_resolver().url_patterns
            if not str(top.pattern).startswith("api/")
            for route in views_in([top])
            if (route.callback, route.name) not in seen
        ]


def take(ids):
    """`ids` fill the table's paths."""
    tour = Tour()
    tour.visit_routes(ids)
    with mock.patch.object(installation, "may_set_up", return_value=True):
        for stop in (*_of_kinds(), *_rare_states(ids)):
            tour.visit(stop)
    return tour


def _answer(stop, follow):
    with transaction.atomic():
        browser = Browser()
        if person := Person.objects.filter(username=stop.role).first():
            browser.force_login(person, "django.contrib.auth.backends.ModelBackend")
        ask = browser.get if stop.form is None else browser.post
        response = ask(stop.path, stop.form, follow=follow)
        transaction.set_rollback(True)
    return response


def _is_page(stop, response):
    is_whole = not response.streaming and re.match(rb"\s*<!doctype html", response.content, re.I)
    return is_whole and response.status_code in stop.statuses


def _of_routes(ids):
    """Each route once for the staff, and once for outsiders. A form that can refuse is made to."""
    for method, path, *statuses in ROWS:
        if path.startswith("/api/"):
            continue
        status_of = dict(zip(ROLES, statuses, strict=True))
        is_public = status_of["anonymous"] == "200"
        for roles in [["anonymous"]] if is_public else [STAFF, ["client_water"]]:
            role = next((it for it in roles if status_of[it] not in ("403", "404")), None)
            status = status_of.get(role)
            if method == "POST" and status in ("200", "400"):
                yield Stop(role, path.format(**ids), {})
            if status != "400" and (role or roles is STAFF):
                yield Stop(role or STAFF[0], path.format(**ids))


def _of_kinds():
    """Each kind's editor, with its first example, and its revision. A budget has two editors."""
    analyst = Person.objects.get(username="analyst")
    table = Table(unit="mm", reading=10, sources=[Source("Standard", 0.02, NORMAL, 2, "mm")])
    documents = [kind.examples[0].document for kind in KINDS.values()]
    for document in (*documents, {"kind": "budget", **fields_of(table)}):
        study = studies.create(analyst, document)
        if isinstance(job := revisions.submit(analyst, study, None), Job):
            jobs.run(job.pk)
        yield Stop("analyst", study.get_absolute_url())
        yield Stop("qa_manager", Revision.objects.get(study=study).get_absolute_url())


def _rare_states(ids):
    """Pages that the table's own paths do not reach."""
    analyst, auditor = (Person.objects.get(username=it) for it in ("analyst", "auditor"))
    auditor.set_password(PASSWORD)
    auditor.save()
    Authenticator.objects.create(
        person=auditor, encrypted_secret=Secret.new().encrypt(), last_step=0
    )
    job = Job.objects.create(person=analyst, task=revisions.SUBMIT, payload={})
    blank = [studies.create(analyst, {"kind": kind}) for kind in ("budget", "gas_composition")]
    invited = Person.objects.get(username="client_reagents")
    return [
        Stop("anonymous", installation.setup_path(), {"name": ""}),
        Stop("anonymous", passwords.choosing_path(invited)),
        Stop("anonymous", "/login/", {"username": "auditor", "password": "wrong"}),
        Stop("anonymous", "/login/", {"username": "auditor", "password": PASSWORD}),
        Stop("auditor", "/account/two-step/", {"code": ""}),
        Stop("client_water", "/account/", {"old_password": "wrong"}),
        Stop("client_water", f"/reports/{ids['own']}/"),
        Stop("anonymous", "/check/guess/", statuses=(404,)),
        Stop("client_water", "/people/", statuses=(403,)),
        Stop("analyst", "/specifications/new/", {}),
        Stop("analyst", "/decision-rules/new/", {}),
        Stop("analyst", "/studies/new/classic/", {"start": "classic"}),
        Stop("auditor", "/"),
        Stop("analyst", job.get_absolute_url()),
        *(Stop("analyst", study.get_absolute_url()) for study in blank),
    ]
