"""`guardband selftest`: runs the reference cases and writes a dated PDF. It needs no set-up."""

import sys
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from django.conf import settings
from django.db import DatabaseError

from config import startup
from guardband.errors import DocumentError
from guardband.selftest.tallies import Tally
from lab.backup.placing import placed

if TYPE_CHECKING:
    from lab.models import Laboratory
    from lab.selftest_report import Trial

FAILED, REFUSED = 1, 2
MOST_NAMED = 20
EXISTS = "It exists. Name another file, or add --overwrite."


def run(options: Namespace) -> int:
    named = Path(options.output) if options.output else None
    if named and (objection := _objection(named, options.overwrite)):
        return _no_pdf(f"{named}: {objection}")
    startup.start_django()
    from lab import selftest_report

    trial = selftest_report.try_cases(selftest_report.at_the_command_line())
    print(_summary(trial.tally, trial.versions.guardband), flush=True)
    status = _report(trial, named, options.overwrite)
    return status if trial.tally.passed else FAILED


def _objection(path: Path, overwrite: bool) -> str:
    if path.is_dir():
        return "It is a folder. Name a file."
    if not path.parent.is_dir():
        return "There is no such folder."
    return EXISTS if path.exists() and not overwrite else ""


def _summary(tally: Tally, version: str) -> str:
    lines = [
        f"{'PASSED' if tally.passed else 'FAILED'}: {tally.holding} of {tally.cases} reference "
        f"cases hold on Guardband {version}.",
        *(
            f"  {origin.label:<21}{part.holding:>4} of {part.cases}"
            for origin, part in tally.by_origin
        ),
    ]
    lines += [f"{it.name}: {it.faults[0]}" for it in tally.failures[:MOST_NAMED]]
    if len(tally.failures) > MOST_NAMED:
        lines.append(f"And {len(tally.failures) - MOST_NAMED} more.")
    return "\n".join(lines)


def _report(trial: "Trial", named: Path | None, overwrite: bool) -> int:
    laboratory, why_not = _laboratory()
    try:
        pdf = trial.pdf(laboratory)
    except (ImportError, OSError) as error:
        return _no_pdf(f"PDFs need Pango: {error}")
    why_not = why_not or _keep(trial, pdf)
    print(f"The run is not kept in the records: {why_not}" if why_not else "The run is on record.")
    path = named or _dated_path(trial)
    try:
        path.parent.mkdir(mode=0o700, exist_ok=True)
        with placed(path, overwrite=overwrite) as file:
            file.write(pdf)
    except OSError as error:
        return _no_pdf(f"{path}: {error.strerror or EXISTS}")
    print(f"Wrote {path}")
    return 0


def _dated_path(trial: "Trial") -> Path:
    from lab.models.selftests import file_stem

    return Path(settings.DATA_FOLDER) / "selftests" / f"{file_stem(trial.ran_at)}.pdf"


def _laboratory() -> tuple["Laboratory | None", str]:
    """With the reason why no run can be kept, if there is one. This command never migrates."""
    from lab.backup import schema
    from lab.backup.archive import BackupError
    from lab.models import Laboratory

    not_set_up = "this installation is not set up yet."
    try:
        found = schema.of_database()
        if found.pending:
            return None, "start the server once, to upgrade them." if found.done else not_set_up
        laboratory = Laboratory.objects.first()
    except (BackupError, DatabaseError) as error:
        return None, str(error)
    return laboratory, "" if laboratory else not_set_up


def _keep(trial: "Trial", pdf: bytes) -> str:
    """What stood in the way, if anything did."""
    from lab.services import selftests

    try:
        selftests.keep(trial, pdf)
    except (DatabaseError, DocumentError) as error:
        return str(error)
    return ""


def _no_pdf(reason: str) -> int:
    print(f"No PDF was written. {reason}", file=sys.stderr)
    return REFUSED
