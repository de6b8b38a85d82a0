import secrets
from typing import Any
from uuid import UUID

from django import forms
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render

from core import notices
from core.errors import NotFound
from core.forms import form_page, posted
from core.listing import Badge, Cell, Link, Table, download
from desk import parts
from drills import library, report, selectors
from drills.forms import FollowUpForm, PracticeForm, StartForm
from drills.models import Drill
from drills.services import ending, starting
from members.access import Request, require_officer
from members.models import Role


def _state(drill: Drill) -> Badge:
    return Badge("Ended") if drill.ended_at else Badge("Running", "live")


def drill_list(request: Request) -> HttpResponse:
    actor = request.user
    rows: list[list[Cell]] = [
        [
            Link(each.book.name, each.address),
            f"Practice by {each.practice_of}" if each.practice_of else "Drill",
            each.started_at,
            _state(each),
        ]
        for each in selectors.drills(actor)
    ]
    context = {
        "drills": Table("drills", ["Scenario", "Kind", "Started", "State"], rows, empty="None yet."),
        "record": report.across_drills(Q() if actor.is_staff else Q(firm=actor.firm_id)),
        "may_practise": actor.has(Role.BIDDER) and actor.firm and not actor.firm.clears_through_id,
    }
    return render(request, "drills/list.html", context)


def start(request: Request) -> HttpResponse:
    require_officer(request.user)
    form = StartForm(**posted(request))

    def submit(data: dict[str, Any]) -> HttpResponse:
        return redirect(starting.start(actor=request.user, setup=form.setup()).address)

    return form_page(request, form, submit, template="drills/start.html", ready=library.READY)


def scenario_file(request: Request, name: str) -> HttpResponse:
    require_officer(request.user)
    if name not in library.READY:
        raise NotFound
    disposition = {"Content-Disposition": f'attachment; filename="{name}.toml"'}
    return HttpResponse(library.ready(name), content_type="application/toml", headers=disposition)


def practise(request: Request) -> HttpResponse:
    starting.require_bidder(request.user)

    def submit(data: dict[str, Any]) -> HttpResponse:
        return redirect(
            starting.practise(actor=request.user, name=data["scenario"], seed=secrets.randbelow(10**6)).address
        )

    minutes = starting.PRACTICE_WINDOW.seconds // 60
    intro = (
        f"You bid against simulated rivals, on invented figures, with {minutes} minutes for each auction. "
        "Nothing real changes. Your colleagues get its notices, and the clearing house can see it."
    )
    return form_page(
        request, PracticeForm(**posted(request)), submit, title="Practise", intro=intro, button="Start now"
    )


def drill_page(request: Request, drill_id: UUID, firm_id: UUID | None = None) -> HttpResponse:
    """The report for staff, and a member's scorecard."""
    actor, drill = request.user, selectors.drill(request.user, drill_id)
    notices.mark_read(actor=actor, link=request.path)
    if firm_id := firm_id or actor.firm_id:
        firm = selectors.player(actor, drill, firm_id)
        title, sections = f"Scorecard of {firm}", report.scorecard(actor, drill, firm)
    else:
        title, sections = "Drill report", report.for_staff(actor, drill)
    if "pdf" in request.GET:
        return download(report.as_pdf(drill, title, sections), drill.book.marked(f"{title}.pdf"))
    context = {
        "title": title,
        "drill": drill,
        "book": drill.book,
        "state": _state(drill),
        "sections": sections,
        "todos": [] if drill.ended_at else [todo for todo in parts.todos(actor) if todo.book == drill.book],
        "may_end": not drill.ended_at and ending.may_end(actor, drill),
    }
    return render(request, "drills/drill.html", context)


def end(request: Request, drill_id: UUID) -> HttpResponse:
    drill = selectors.drill(request.user, drill_id)
    ending.require_ender(request.user, drill)

    def submit(data: dict[str, Any]) -> HttpResponse:
        ending.end(actor=request.user, drill=drill)
        return redirect(drill.address)

    intro = "Running auctions are cancelled, and the report and scorecards are drawn up from what has happened so far."
    form = forms.Form(**posted(request))
    return form_page(request, form, submit, title="End the drill now", intro=intro, button="End it", book=drill.book)


def add_follow_up(request: Request, drill_id: UUID) -> HttpResponse:
    drill = selectors.drill(request.user, drill_id)
    require_officer(request.user)

    def submit(data: dict[str, Any]) -> HttpResponse:
        ending.add_follow_up(actor=request.user, drill=drill, **data)
        return redirect(drill.address)

    form = FollowUpForm(drill=drill, **posted(request))
    return form_page(request, form, submit, title="Add a follow-up action", button="Add", book=drill.book)


def follow_up(request: Request, drill_id: UUID, number: int) -> HttpResponse:
    drill = selectors.drill(request.user, drill_id)
    found = selectors.follow_up(request.user, drill, number)
    require_officer(request.user)

    def submit(data: dict[str, Any]) -> HttpResponse:
        ending.complete_follow_up(actor=request.user, follow_up=found)
        return redirect(drill.address)

    form = forms.Form(**posted(request))
    return form_page(
        request, form, submit, title="Follow-up", intro=found.action, button="Mark as done", book=drill.book
    )
