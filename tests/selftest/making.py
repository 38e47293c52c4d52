from django.utils import timezone

from guardband.selftest import versions
from guardband.selftest.tallies import Tally
from lab.selftest_report import Trial
from lab.services import selftests


def empty_run():
    """A record of a self-test, for tests that only need one to be there."""
    trial = Trial(timezone.now(), "Command line", "host", versions.at_start(), Tally([]))
    return selftests.keep(trial, b"%PDF")
