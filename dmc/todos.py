from collections.abc import Iterator
from datetime import datetime, time

from django.db.models import Q
from django.urls import reverse

from cases import selectors as case_selectors
from core.models import House
from core.todo import Todo
from dmc import duties, offices, required, selectors
from dmc.floor import Floor, Status
from dmc.models import Advisor, Ballot, Committee, Meeting, Nomination, Term
from dmc.services.room import UNFINISHED
from members.models import Person, Role


def todos(actor: Person) -> list[Todo]:
    found = list(_advisors(actor))
    if not Committee.objects.exists():
        return found
    if actor.is_officer:
        return [*_secretary(actor), *_duties(actor), *found]
    return found if actor.is_staff else [*_meetings(actor), *_own_seat(actor), *_duties(actor), *found]


def _duties(actor: Person) -> Iterator[Todo]:
    if actor.is_officer:
        owed = [*duties.of_staff(), *duties.of_seats(selectors.seats(actor))]
    elif actor.has(Role.MANAGER):
        every = [*duties.of_terms(), *duties.of_seats(selectors.seats(actor))]
        owed = [duty for duty in every if actor.firm_id in duty.firms]
    else:
        return
    zone = House.get().zone
    for duty in owed:
        due = datetime.combine(duty.due, time(23, 59, 59), zone) if duty.due else None
        if actor.is_officer and duty.firms:
            yield Todo(duty.title, "View", duty.url, "It waits for the firm.", due, waiting=True)
        else:
            yield Todo(duty.title, duty.action, duty.url, due=due)


def _secretary(actor: Person) -> Iterator[Todo]:
    for case in case_selectors.cases(actor).filter(closed_at=None):
        for each in required.concerned(case):
            if each.must_meet and not each.convened:
                yield Todo(
                    f"Convene the {each.committee}",
                    "Convene",
                    f"{reverse('dmc:convene')}?case={case.pk}&committee={each.committee.pk}",
                    f"The portfolio of {case.defaulter} has OTC swaps or FX, so a meeting is required.",
                    book=case.book,
                    case_id=case.pk,
                )
    unsigned = Q(state=Meeting.State.CLOSED, minutes=None)
    for meeting in selectors.meetings(actor).filter(Q(state__in=UNFINISHED) | unsigned):
        action, detail = {
            Meeting.State.CONVENED: ("Go to the room", "It waits for the chair to open it."),
            Meeting.State.OPEN: ("Go to the room", "It is open. You close it when its business is done."),
            Meeting.State.CLOSED: ("Read and sign", "The minutes are drafted."),
        }[Meeting.State(meeting.state)]
        url = reverse("dmc:minutes", args=[meeting.pk]) if meeting.closed_at else meeting.url
        waiting = not meeting.opened_at
        yield Todo(meeting.title, action, url, detail, book=meeting.book, case_id=meeting.case_id, waiting=waiting)


def _meetings(actor: Person) -> Iterator[Todo]:
    for meeting in selectors.meetings(actor).filter(state__in=UNFINISHED):
        floor = Floor(meeting)
        place = floor.of(actor)
        opens = not meeting.opened_at and floor.presides(actor)
        state = "It is open" if meeting.opened_at else "It waits for you to open it" if opens else "It is not open yet"
        yield Todo(
            meeting.title,
            "Go to the room",
            meeting.url,
            f"{state}. {House.get().local(meeting.starts_at)}, {meeting.place}.",
            book=meeting.book,
            waiting=not place or place.status not in (Status.INVITED, Status.PRESENT),
        )


def _own_seat(actor: Person) -> Iterator[Todo]:
    for own in Nomination.objects.standing().filter(person=actor, state=Nomination.State.ACCEPTED):
        terms = list(Term.objects.unexpired().filter(seats=own.seat_id).select_related("committee"))
        if terms and not own.undertaking_at:
            url = reverse("dmc:nomination_undertaking", args=[own.pk])
            yield Todo(f"{terms[0].committee}: give your confidentiality undertaking", "Read it", url)
        for term in terms if own.role == Nomination.Role.MEMBER and not own.suspended else ():
            voted = set(term.ballots.filter(voter=own).values_list("office", flat=True))
            for office, holder in offices.holders(term).items():
                if not holder and not offices.election_obstacle(term, office):
                    title = f"{term}: elect the {Ballot.Office(office).label}"
                    yield Todo(title, "Vote", term.url, waiting=office in voted)


def _advisors(actor: Person) -> Iterator[Todo]:
    url = reverse("dmc:advisors")
    if actor.is_officer and Advisor.objects.standing().filter(state=Advisor.State.NOMINATED).exists():
        yield Todo("Accept or reject the nominated market advisors", "Decide", url)
    elif actor.firm_id and Advisor.objects.filter(person=actor, state=Advisor.State.ACCEPTED).exists():
        yield Todo("Give your undertaking as a market advisor", "Read it", url)
