"""The live room. Whatever is put in the context here has passed the selectors' wall."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from cases import listings as case_listings
from cases.models import Portfolio
from cases.services import looking
from core import clock, notices
from core.errors import NotFound
from core.listing import Badge
from dmc import listings, minutes, papers, selectors, walls
from dmc.floor import AWAY, Floor, Status, firm_of, role_of
from dmc.models import Attendance, Meeting, Minutes, Motion, Nomination, Vote
from dmc.models.meetings import motions_of
from dmc.services import attending, deliberating
from dmc.services.room import UNFINISHED
from dmc.views.acting import Button
from dmc.views.meeting_actions import ATTENDANCE, MEETING, MOTION, STATEMENT
from members.access import Request
from members.models import Person

_TONES: dict[str, str] = {Status.PRESENT: "good", Status.EXCUSED: "warn", Status.ABSENT: "bad"}
_SECRETARY = ("stand_in", "paper", "attendee", "outsider", "close", "cancel")


def room(request: Request, meeting_id: UUID) -> HttpResponse:
    actor = request.user
    meeting = selectors.one(selectors.meetings(actor), meeting_id)
    notices.mark_read(actor=actor, link=request.path)
    floor = Floor(meeting)
    context: dict[str, Any] = {
        "meeting": meeting,
        "book": meeting.book,
        "case": meeting.case if actor.is_staff else None,
        "state": listings.badge(meeting),
        "is_early": meeting.state == Meeting.State.CONVENED and clock.now() < meeting.starts_at,
        "presiding": floor.presiding,
        "places": [_place(actor, floor, each) for each in floor.everyone],
        "secretary_buttons": MEETING.buttons(actor, meeting, *_SECRETARY),
    }
    if (own := floor.of(actor)) and meeting.state in UNFINISHED:
        context["own"] = _own_move(actor, floor, own)
    if actor.is_staff:
        silent = meeting.term.seats.held().exclude(compliance_officer__is_active=True)
        context["without_compliance"] = silent.select_related("firm")
    if selectors.sees_content(actor, meeting):
        context["content"] = _content(actor, floor)
    return render(request, "dmc/room.html", context)


def _place(actor: Person, floor: Floor, place: Attendance) -> dict[str, Any]:
    holds, person = place in floor.invited, place.person
    state = Badge(place.get_status_display(), _TONES.get(place.status, "plain"))
    if not holds and floor.meeting.state in UNFINISHED:
        state = Badge("No longer serving", "bad")
    elif place.status == Status.INVITED and _on_standby(floor, place):
        state = Badge("On standby")
    elif place.status == Status.INVITED and floor.meeting.state not in UNFINISHED:
        state = Badge("Did not sit")
    buttons = []
    if actor.is_officer and holds and floor.meeting.state in UNFINISHED:
        buttons = ATTENDANCE.buttons(actor, place, *(["absent"] if _on_standby(floor, place) else []))
    return {
        "person": person,
        "firm": firm_of(place),
        "role": role_of(place, floor.meeting),
        "state": state,
        "excuse": place.excuse if actor.is_staff or actor == person else "",
        "phone": place.nomination.phone if place.nomination and actor.is_staff else "",
        "owes_undertaking": holds and actor.is_staff and not attending.has_undertaken(place),
        "needs_login": actor.is_staff and not person.firm_id and not person.has_usable_password(),
        "buttons": buttons,
    }


def _on_standby(floor: Floor, place: Attendance) -> bool:
    is_deputy = place.nomination and place.nomination.role == Nomination.Role.DEPUTY
    member = floor.colleague(place) if is_deputy else None
    return member is not None and member.status not in AWAY


def _own_move(actor: Person, floor: Floor, own: Attendance) -> dict[str, Any]:
    """The one thing that this person should do next, and why."""
    meeting, here = floor.meeting, own.status == Status.PRESENT
    arrive = [Button("I am here", reverse("dmc:attendance_present", args=[own.pk]), "primary", posts=True)]
    excuse = [Button("I cannot attend", reverse("dmc:attendance_absent", args=[own.pk]))]
    if own.status in AWAY:
        excuse = []
    if here and meeting.opened_at:
        return {}
    if meeting.case and meeting.opened_at and walls.has_bid(actor, meeting.case):
        text, buttons = "You have bid in the case that this meeting is about, so you cannot sit.", excuse
    elif not attending.has_undertaken(own):
        text, buttons = "Give your undertaking first.", MEETING.buttons(actor, meeting, "undertaking") + excuse
    elif _on_standby(floor, own):
        text, buttons = "You are on standby. You sit only if your firm's member is recorded as absent.", excuse
    elif not meeting.opened_at and floor.presides(actor):
        text = "You are in the chair. Opening the meeting shows the agenda and the papers to those present."
        buttons = MEETING.buttons(actor, meeting, "open") + excuse
    elif here:
        text, buttons = "You are recorded as present. The agenda appears here when the chair opens the meeting.", excuse
    else:
        text, buttons = (
            "Say that you are here. Once you have seen a case's papers you cannot bid in it.",
            arrive + excuse,
        )
    return {"text": text, "buttons": buttons}


def _content(actor: Person, floor: Floor) -> dict[str, Any]:
    meeting = floor.meeting
    is_open = meeting.state == Meeting.State.OPEN
    votes = is_open and floor.seat_of(actor) is not None
    chairs = votes and floor.presides(actor)
    motions = list(motions_of(meeting))
    may_move = votes and not any(each.state in deliberating.UNDECIDED for each in motions)
    referred = {each.statement_id for each in motions if each.state != Motion.State.WITHDRAWN}
    shows_papers = selectors.sees_papers_now(actor, meeting)
    portfolios = papers.portfolios(meeting.case, meeting.term.committee) if shows_papers else []
    return {
        "case": meeting.case,
        "agenda": meeting.agenda,
        "portfolios": portfolios,
        "papers": meeting.papers.all() if shows_papers else [],
        "motions": [_motion(actor, floor, each, portfolios) for each in reversed(motions)],
        "remarks": [
            {
                "remark": each,
                "speaker": minutes.speaker(each),
                "buttons": STATEMENT.buttons(actor, each)
                if chairs and each.is_statement and not each.adopted and each.pk not in referred
                else [],
            }
            for each in meeting.remarks.select_related("speaker", "recorded_by")
        ],
        "may_speak": is_open and not actor.is_staff,
        "may_move": may_move,
        "motion_buttons": MEETING.buttons(actor, meeting, "move") if may_move else [],
        "remark_buttons": MEETING.buttons(actor, meeting, "statement" if votes else "remark")
        if votes or (is_open and actor.is_officer)
        else [],
        "is_signed": Minutes.objects.filter(meeting=meeting).exists(),
    }


def _motion(actor: Person, floor: Floor, motion: Motion, portfolios: list[Portfolio]) -> dict[str, Any]:
    seat, votes, names = floor.seat_of(actor), list(motion.votes.all()), minutes.voters(motion)
    chairs, is_open = seat and floor.presides(actor), motion.state == Motion.State.OPEN
    own = next((each for each in votes if each.seat_id == seat), None)
    voted = {each.seat_id for each in votes}
    slugs = ["close"] if chairs and is_open else []
    if motion.state in deliberating.UNDECIDED and deliberating.may_withdraw(actor, floor, motion):
        slugs.append("withdraw")
    carried = actor.is_officer and motion.state == Motion.State.CARRIED
    return {
        "motion": motion,
        "state": listings.badge(motion),
        "facts": minutes.recommended(motion),
        "tally": [(c.label, sum(each.choice == c for each in votes), names[c]) for c in Vote.Choice],
        "awaited": [each.person for key, each in floor.voters.items() if is_open and key not in voted],
        "result": minutes.result(motion),
        "own": own,
        "may_vote": seat and is_open and not own,
        "may_cast": chairs and motion.state == Motion.State.TIED,
        "buttons": MOTION.buttons(actor, motion, *slugs) if slugs else [],
        "to_auction": [each for each in portfolios if carried and each.segment == motion.segment and each.held],
    }


def portfolio(request: Request, meeting_id: UUID, portfolio_id: UUID) -> HttpResponse:
    meeting, found = laid_before(request.user, meeting_id, portfolio_id)
    looking.record(actor=request.user, portfolio=found)
    trades = replace(case_listings.trades(found), downloadable=False)
    return render(
        request, "dmc/portfolio.html", {"meeting": meeting, "book": meeting.book, "portfolio": found, "trades": trades}
    )


def laid_before(actor: Person, meeting_id: UUID, portfolio_id: UUID) -> tuple[Meeting, Portfolio]:
    meeting = selectors.inside(actor, meeting_id)
    for each in papers.portfolios(meeting.case, meeting.term.committee):
        if each.pk == portfolio_id and selectors.sees_papers_now(actor, meeting):
            return meeting, each
    raise NotFound
