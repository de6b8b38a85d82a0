from django.http import HttpResponse
from django.shortcuts import render

from core.listing import Table
from members.access import Request
from operations import selectors


def readiness(request: Request) -> HttpResponse:
    outcomes = selectors.readiness(request.user)
    processes = Table(
        "processes",
        ["Process", "Job", "At work since", "Clock difference (ms)"],
        [
            [spell.process, spell.get_kind_display(), spell.started_at, spell.drift_ms]
            for spell in selectors.processes(request.user)
        ],
        empty="No process has reported in the last few seconds.",
        downloadable=False,
    )
    outages = Table(
        "outages",
        ["From", "Until", "Seconds", "What happened"],
        [[each.start, each.end, each.seconds, each.description] for each in selectors.recent_outages(request.user)],
        empty="None.",
    )
    failures = sum(not outcome.ok for outcome in outcomes)
    context = {"outcomes": outcomes, "failures": failures, "processes": processes, "outages": outages}
    return render(request, "operations/readiness.html", context)
