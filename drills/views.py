import secrets
from typing import Any
from uuid import UUID

from django import forms
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render

from core import notices
from core.errors import Conflict, NotFound
from core.forms import form_page, posted
from core.listing import Badge, Cell, Link, Table, download
from desk import parts
from drills import briefing, library, report, selectors
from drills.forms import FollowUpForm, PracticeForm, StartForm
from drills.models import Drill
from drills.services import ending, starting
from members.access import Request, require_officer


def _state(drill: Drill) -> Badge:
    return Badge("Ended") if drill.ended_at else Badge("Running", "live")


def drill_list(request: Request) -> HttpResponse:
    actor = request.user
    rows: list[list[Cell]] = [
        [
            Link(each.book.name, each.address),
            _state(each),
            f"Practice by {each.practice_of}" if each.practice_of else "Drill",
            each.started_at,
        ]
        for each in selectors.drills(actor)
    ]
    context = {
        "drills": Table("drills", ["Scenario", "State", "Kind", "Started"], rows, empty="None yet."),
        "record": report.across_drills(Q() if actor.is_staff else Q(firm=actor.firm_id)),
        "follow_ups": report.open_follow_ups(actor),
        "may_practise": starting.may_practise(actor),
        "practice": selectors.running_practice(actor),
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
    if not (offered := starting.practicable(request.user)):
        raise Conflict("No ready scenario is in a group that you may bid in. Ask the clearing house for a drill.")

    def submit(data: dict[str, Any]) -> HttpResponse:
        return redirect(
            starting.practise(actor=request.user, name=data["scenario"], seed=secrets.randbelow(10**6)).address
        )

    minutes = starting.PRACTICE_WINDOW.seconds // 60
    intro = (
        f"You bid against simulated rivals, on invented figures, with {minutes} minutes for each auction. "
        "Nothing real changes. Your colleagues get its notices, and the clearing house can see it."
    )
    form = PracticeForm(offered=offered, **posted(request))
    return form_page(request, form, submit, title="Practise", intro=intro, button="Start now")


def drill_page(request: Request, drill_id: UUID, firm_id: UUID | None = None) -> HttpResponse:
    """The report for staff, and a member's scorecard."""
    actor, drill = request.user, selectors.drill(request.user, drill_id)
    notices.mark_read(actor=actor, link=request.path)
    if "step" in request.GET:
        return download(*briefing.step_file(actor, drill, request.GET["step"]))
    if firm_id := firm_id or actor.firm_id:
        firm = selectors.player(actor, drill, firm_id)
        title, sections = f"Scorecard of {firm}", report.scorecard(actor, drill, firm)
    else:
        title, sections = "Drill report", report.for_staff(actor, drill)
    if "pdf" in request.GET:
        return download(report.as_pdf(actor, drill, title, sections), drill.book.marked(f"{title}.pdf"))
    running = not drill.ended_at
    context = {
        "title": title,
        "drill": drill,
        "book": drill.book,
        "state": _state(drill),
        "sections": sections,
        "about": report.about(actor, drill),
        "of_member": firm_id and actor.is_staff,
        "todos": [todo for todo in parts.todos(actor) if todo.book == drill.book] if running else [],
        "watched": running and actor.is_staff and drill.book.autopilot and drill.auction,
        "script": running
        and actor.is_staff
        and not (drill.book.autopilot or firm_id)
        and briefing.script(actor, drill),
        "guides": briefing.guides(actor, drill) if running and actor.firm_id else [],
        "may_end": running and ending.may_end(actor, drill),
        "may_repeat": drill.practice_of_id and not running and starting.may_practise(actor),
    }
    return render(request, "drills/drill.html", context)


def end(request: Request, drill_id: UUID) -> HttpResponse:
    drill = selectors.drill(request.user, drill_id)
    ending.require_ender(request.user, drill)

    def submit(data: dict[str, Any]) -> HttpResponse:
        ending.end(actor=request.user, drill=drill)
        return redirect(drill.address)

    intro = (
        "Running auctions, sales, porting and planned meetings are called off, and a closed auction is accepted. "
        "The report and scorecards are drawn up from what has happened so far. This cannot be undone."
    )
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
