"""The pages about who sits: all committees, one committee, a term and a seat."""

from collections import Counter
from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header

from core import notices
from core.forms import form_page, posted
from dmc import duties, fields, listings, offices, proposal, selectors, timeline
from dmc.models import Ballot, Nomination, Seat, Term
from dmc.models.membership import today
from dmc.rules import criteria
from dmc.rules.rotation import LARGEST, SMALLEST
from dmc.services import nominating, terms
from dmc.views.seat_actions import NOMINATION, SEAT
from dmc.views.term_actions import TERM
from members.access import Request, require_officer, require_staff
from members.models import Group, Person, Role


class TermForm(forms.Form):
    starts_on = fields.DayField(label="First day of the term", help_text="A term lasts a year.")
    phase_starts_on = fields.DayField(
        label="Start of the assignment phase",
        required=False,
        help_text="When the firms are chosen. Empty for six months before the term. For a committee that was chosen "
        "outside Closeout, give past dates and record the firms' answers yourself.",
    )


class CommitteeForm(TermForm):
    name = forms.CharField(max_length=100, help_text="Such as “IRS committee”.")
    groups = forms.ModelMultipleChoiceField(Group.objects.filter(committees=None), widget=forms.CheckboxSelectMultiple)
    size = forms.IntegerField(label="Number of firms", min_value=SMALLEST, max_value=LARGEST, initial=LARGEST)
    field_order = ["name", "groups", "size"]


def overview(request: Request) -> HttpResponse:
    actor = request.user
    own = [] if actor.is_staff else selectors.seats(actor).filter(pk__in=Seat.objects.current())
    context = {
        "composition": listings.composition(selectors.committees(actor)),
        "meetings": listings.meetings(actor, selectors.meetings(actor)),
        "own_seats": own,
    }
    return render(request, "dmc/overview.html", context)


def set_up(request: Request) -> HttpResponse:
    require_officer(request.user)
    return form_page(
        request,
        CommitteeForm(**posted(request)),
        lambda values: redirect(terms.set_up(actor=request.user, **values).url),
        title="Set up a committee",
        intro="A committee advises on a default in its groups. It needs at least five eligible firms to choose from.",
        button="Set it up",
    )


def plan(request: Request, committee_id: UUID) -> HttpResponse:
    require_officer(request.user)
    found = selectors.one(selectors.committees(request.user), committee_id)
    return form_page(
        request,
        TermForm(**posted(request)),
        lambda values: redirect(terms.plan(actor=request.user, committee=found, **values).url),
        title=f"Plan a term of the {found}",
        button="Plan it",
    )


def people(request: Request) -> HttpResponse:
    require_staff(request.user)
    named = selectors.nominations(request.user).filter(pk__in=Nomination.objects.standing())
    named = named.filter(seat__in=Seat.objects.current()).order_by("seat__committee", "seat__firm", "-role")
    return render(request, "dmc/people.html", {"people": listings.people(named)})


def committee(request: Request, committee_id: UUID) -> HttpResponse:
    actor = request.user
    found = selectors.one(selectors.committees(actor), committee_id)
    context = {
        "committee": found,
        "timeline": timeline.draw(found, for_staff=actor.is_staff),
        "terms": listings.terms(found),
        "meetings": listings.meetings(actor, selectors.meetings(actor).filter(term__committee=found)),
        "may_plan": actor.is_officer and not found.terms.filter(state=Term.State.SELECTING).exists(),
    }
    return render(request, "dmc/committee.html", context)


def term(request: Request, term_id: UUID) -> HttpResponse:
    actor = request.user
    found = selectors.one(selectors.terms(actor), term_id)
    notices.mark_read(actor=actor, link=request.path)
    context = {
        "term": found,
        "state": listings.badge(found),
        "calendar": listings.calendar(found),
        "seats": listings.seats(actor, found),
        "buttons": TERM.buttons(actor, found, "extend"),
        "volunteer_by": proposal.calendar(found).volunteer_by,
    }
    if actor.is_staff and today() <= found.last_day:
        proposed = selectors.proposal_for(actor, found)
        buttons = TERM.buttons(actor, found, "volunteer", "second_call", "discretion", "refresh")
        context |= {"proposed": proposed, "proposal": listings.proposed(proposed), "proposal_buttons": buttons}
    elif actor.has(Role.MANAGER):
        context |= _own_firm(actor, found)
    if actor.is_staff or offices.serving(found).filter(person=actor).exists():
        context |= _election(actor, found)
    return render(request, "dmc/term.html", context)


def _own_firm(actor: Person, term: Term) -> dict[str, Any]:
    if not proposal.eligible(proposal.figures_of(term)).filter(people=actor).exists():
        return {"firm": {"eligible": False}}
    may_volunteer = today() <= proposal.calendar(term).volunteer_by
    seated = term.seats.held().filter(firm=actor.firm_id).exists()
    buttons = [] if seated else TERM.buttons(actor, term, "volunteer" if may_volunteer else "second_call")
    answer = term.answers.filter(firm=actor.firm_id).first()
    return {"firm": {"eligible": True, "seated": seated, "answer": answer, "buttons": buttons}}


def _election(actor: Person, term: Term) -> dict[str, Any]:
    ballots = list(term.ballots.select_related("candidate__person"))
    rows = [
        {
            "name": Ballot.Office(office).label,
            "holder": holder and holder.person,
            "votes": Counter(each.candidate.person for each in ballots if each.office == office).most_common(),
            "obstacle": "" if holder else offices.election_obstacle(term, office),
            "buttons": TERM.buttons(actor, term, f"elect_{office}"),
        }
        for office, holder in offices.holders(term).items()
    ]
    return {"offices": rows if term.state == Term.State.ESTABLISHED else []}


def seat(request: Request, seat_id: UUID) -> HttpResponse:
    actor = request.user
    found = selectors.one(selectors.seats(actor), seat_id)
    notices.mark_read(actor=actor, link=request.path)
    current = Seat.objects.current().filter(pk=found.pk).exists()
    standing = set(found.nominations.standing()) if current else set()
    named = [
        {
            "nomination": each,
            "state": listings.standing(each, stands=each in standing),
            "buttons": NOMINATION.buttons(actor, each) if each in standing else [],
            "last_chance": each.state == Nomination.State.PENDING and nominating.follows_rejection(each),
        }
        for each in selectors.nominations(actor).filter(seat=found).order_by("-role", "-number")
    ]
    context = {
        "seat": found,
        "state": listings.seat_state(found, held=Seat.objects.held().filter(pk=found.pk).exists()),
        "selections": found.selections.select_related("term").order_by("term__number"),
        "duties": list(duties.of_seats(Seat.objects.filter(pk=found.pk))),
        "buttons": SEAT.buttons(actor, found) if current else [],
        "named": named,
    }
    return render(request, "dmc/seat.html", context)


def cv(request: Request, nomination_id: UUID) -> HttpResponse:
    document = selectors.one(selectors.nominations(request.user), nomination_id).cv
    response = HttpResponse(bytes(document.data), content_type=criteria.CV_TYPES[document.name.rpartition(".")[2]])
    response["Content-Disposition"] = content_disposition_header(True, document.name) or ""
    return response
