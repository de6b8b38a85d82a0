"""The secretary calls a meeting, and invites people to it. Any officer acts as secretary."""

from datetime import UTC, datetime

from django.db import transaction

from cases.models import Case
from cases.services.losses import lock_open
from core import audit, clock, live
from core.errors import Conflict, Refused
from core.models import Book, House
from dmc import invitation, offices
from dmc.floor import entitled
from dmc.models import Attendance, Committee, Meeting, Nomination, Paper
from dmc.rules.deadlines import MEETING_NOTICE
from dmc.services import room
from dmc.services.recording import lock_membership
from members.access import require_officer
from members.models import Person


@transaction.atomic
def convene(
    *,
    actor: Person,
    committee: Committee,
    case: Case | None,
    starts_at: datetime,
    place: str,
    agenda: str,
    hedges: str = "",
) -> Meeting:
    """On a case, real or a drill's; or, with none, for advice."""
    require_officer(actor)
    lock_membership()
    case = lock_open(case) if case else None
    house, term = House.get(), committee.terms.sitting().first()
    if term is None or not offices.serving(term).exists():
        raise Conflict(f"The {committee} is not sitting, or has no members yet.", field="committee")
    if starts_at < (earliest := clock.now() + MEETING_NOTICE):
        raise Refused(f"A meeting needs two hours' notice: choose {house.local(earliest)} or later.", field="starts_at")
    if starts_at.astimezone(house.zone).date() > term.last_day:
        raise Refused("The committee's term ends before then.", field="starts_at")
    if case and any(name.casefold() in place.casefold() for name in (case.defaulter.name, case.reference)):
        raise Refused("The place goes out in the invitation, so it must not name the defaulter.", field="place")
    if case and case.meetings.filter(term__committee=committee, state__in=room.UNFINISHED).exists():
        raise Conflict(f"The {committee} has a meeting on this case already. Close or cancel it first.", field="case")
    meeting = Meeting.objects.create(
        term=term,
        book=case.book if case else Book.real(),
        case=case,
        starts_at=starts_at.astimezone(UTC),
        place=place,
        agenda=agenda,
        secretary=actor,
    )
    if hedges:
        Paper.objects.create(meeting=meeting, title="Proposed hedges", text=hedges)
    room.record(meeting, actor, "meeting.convened", committee=committee.name, starts_at=house.local(starts_at))
    _invite_serving(meeting)
    invitation.tell_compliance(meeting)
    return meeting


@transaction.atomic
def cancel(*, actor: Person, meeting: Meeting, reason: str) -> None:
    require_officer(actor)
    meeting = room.lock_in(meeting, Meeting.State.CONVENED)
    meeting.state = Meeting.State.CANCELLED
    meeting.save()
    room.record(meeting, actor, "meeting.cancelled", reason=reason)
    invitation.send(meeting, [each.person for each in entitled().filter(meeting=meeting)])
    invitation.tell_compliance(meeting)


@transaction.atomic
def add_paper(*, actor: Person, meeting: Meeting, title: str, text: str) -> None:
    require_officer(actor)
    meeting = room.lock_in(meeting, *room.UNFINISHED)
    Paper.objects.create(meeting=meeting, title=title, text=text)
    room.record(meeting, actor, "meeting.paper_added", title=title)


@transaction.atomic
def invite_attendee(*, actor: Person, meeting: Meeting, person: Person, capacity: str) -> None:
    require_officer(actor)
    meeting = room.lock_in(meeting, *room.UNFINISHED)
    if person.is_staff or not person.has_access:
        raise Refused("Staff need no invitation, and someone without access cannot have one.", field="person")
    if not Attendance.objects.get_or_create(meeting=meeting, person=person, defaults={"capacity": capacity})[1]:
        raise Conflict(f"{person} is invited already.", field="person")
    room.record(meeting, actor, "meeting.attendee_invited", person=person.username, capacity=capacity)
    invitation.send(meeting, [person])


@transaction.atomic
def invite_outsider(*, actor: Person, meeting: Meeting, name: str, email: str, capacity: str) -> Person:
    """Counsel or an expert from no firm. Their login has no role, so it shows them their meetings and nothing else."""
    require_officer(actor)
    lock_membership()
    if Person.objects.filter(username__iexact=email).exists():
        raise Refused("Someone has this address as their username. Invite them as a known person.", field="email")
    person = Person(username=email, name=name, email=email)
    person.set_unusable_password()
    person.save()
    invite_attendee(actor=actor, meeting=meeting, person=person, capacity=capacity)
    audit.record(audit.HOUSE, actor, "person.added", person=person.username, firm=None, roles=[])
    return person


@transaction.atomic
def invite_newcomers() -> None:
    """Invite whoever has taken office since a meeting was convened."""
    lock_membership()
    for meeting in Meeting.objects.filter(state__in=room.UNFINISHED):
        _invite_serving(meeting)


def recheck(nomination: Nomination) -> None:
    """Close the person's sockets if they no longer serve, and let the rooms show it."""
    live.recheck(live.person_topic(nomination.person_id))
    room.prompt_all(nomination.seat.committee)


def _invite_serving(meeting: Meeting) -> None:
    for nomination in offices.serving(meeting.term).exclude(attendance__meeting=meeting):
        _, new = Attendance.objects.update_or_create(
            meeting=meeting, person=nomination.person, defaults={"nomination": nomination}
        )
        if new:
            invitation.send(meeting, [nomination.person])
        live.changed(meeting.topic)
