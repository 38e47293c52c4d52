"""What must hold on either broker."""

import os

from tests.live import wait_for


def check_long_runs_hold_up_nothing(site, mail_server):
    report = site.submitted_report()
    with site.long_jobs(6) as long_jobs:
        certificate, quick = site.approve(report), site.quick_job()
        assert [site.ended(job)["status"] for job in (certificate, quick)] == ["done", "done"]
        number = site.report(report)["number"]
        wait_for(lambda: any(number in mail["Subject"] for mail in mail_server.received))
        assert {site.job(job)["status"] for job in long_jobs} == {"running", "waiting"}
        usual = os.getpriority(os.PRIO_PROCESS, site.server.process.pid)
        niceness = sorted(os.getpriority(os.PRIO_PROCESS, pid) for pid in site.worker())
        assert niceness[-3:] == [usual, *[min(usual + 10, 19)] * 2]
