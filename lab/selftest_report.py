"""A run of the reference cases on this installation, and its PDF. It needs no database."""

import getpass
import platform
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime

from django.utils import timezone
from django.utils.translation import gettext as _

from guardband.selftest import versions
from guardband.selftest.outcomes import run_cases
from guardband.selftest.provenance import Origin, provenance
from guardband.selftest.table import every_check
from guardband.selftest.tallies import Tally
from guardband.selftest.versions import Versions
from lab.models import Laboratory
from lab.pdf import DataFile, render_pdf

MOST_FAULTS_SHOWN = 5


@dataclass(frozen=True)
class Trial:
    ran_at: datetime
    ran_by: str
    host: str
    versions: Versions
    tally: Tally

    def pdf(self, laboratory: Laboratory | None) -> bytes:
        context = {
            "trial": self,
            "tally": self.tally,
            "laboratory": laboratory,
            "not_shown": provenance().not_shown,
            "origins": list(Origin),
            "most_faults": MOST_FAULTS_SHOWN,
        }
        checks = DataFile("checks.csv", _("Every check"), every_check(self.tally.outcomes))
        return render_pdf("selftests/pdf.html", context, archived_with=checks)


def try_cases(ran_by: str, progress: Callable[[float], None] = lambda fraction: None) -> Trial:
    ran_at, installed = timezone.now(), versions.installed()
    return Trial(ran_at, ran_by, platform.node(), installed, Tally(run_cases(progress)))


def at_the_command_line() -> str:
    try:
        return _("Command line, as %s") % getpass.getuser()
    except (KeyError, OSError):
        # A container may run under a number that has no name.
        return _("Command line")
