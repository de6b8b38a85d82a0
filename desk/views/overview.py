"""Each person's home, and a case at a glance."""

from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render

from cases import selectors as case_selectors
from core import notices
from desk import parts, runbook
from members.access import Request

NOTICES_SHOWN = 200


def home(request: Request) -> HttpResponse:
    context = {"todos": parts.todos(request.user), "panels": parts.home_panels(request.user)}
    return render(request, "desk/home.html", context)


def case(request: Request, case_id: UUID) -> HttpResponse:
    found = case_selectors.case(request.user, case_id)
    context = {
        "case": found,
        "book": found.book,
        "todos": [todo for todo in parts.todos(request.user) if todo.case_id == found.pk],
        "summaries": parts.case_summaries(request.user, found),
        "tracks": runbook.tracks(found),
        "steps": runbook.STEPS,
        "panels": parts.case_panels(request.user, found),
    }
    return render(request, "desk/case.html", context)


def inbox(request: Request) -> HttpResponse:
    if request.method == "POST":
        notices.mark_read(actor=request.user)
        return redirect("desk:notices")
    return render(request, "desk/notices.html", {"notices": notices.of(request.user)[:NOTICES_SHOWN]})
