"""Coming to a meeting or staying away; opening it and closing it."""

from django.db import transaction

from core import clock, live
from core.errors import Conflict, Forbidden, NotFound, Refused
from core.models import House
from dmc import walls
from dmc.floor import AWAY, Floor, Status
from dmc.models import Attendance, Meeting, Motion, Nomination
from dmc.services import room
from members.access import require_officer
from members.models import Person

_BARRED = "Has bid in the case, so cannot sit."


@transaction.atomic
def give_undertaking(*, actor: Person, meeting: Meeting) -> None:
    """An attendee's. A member or deputy gives theirs once, for the seat."""
    meeting = room.lock_in(meeting, *room.UNFINISHED)
    place = _place(Floor(meeting), actor, actor)
    if not place.undertaking_at:
        Attendance.objects.filter(pk=place.pk).update(undertaking_at=clock.now())
        room.record(meeting, actor, "meeting.undertaking_given")


def has_undertaken(place: Attendance) -> bool:
    return bool(place.undertaking_at or (place.nomination and place.nomination.undertaking_at))


@transaction.atomic
def arrive(*, actor: Person, meeting: Meeting, person: Person) -> None:
    """Someone says that they are here, or the secretary does. A member who comes late takes over from the deputy."""
    meeting = room.lock_in(meeting, *room.UNFINISHED)
    floor = Floor(meeting)
    place = _place(floor, actor, person)
    if place.status == Status.PRESENT:
        return
    if not has_undertaken(place):
        raise Conflict(f"{person} must give the confidentiality undertaking first.")
    colleague = floor.colleague(place)
    is_deputy = place.nomination and place.nomination.role == Nomination.Role.DEPUTY
    if is_deputy and colleague and colleague.status not in AWAY:
        raise Conflict(f"A deputy sits only for an absent member, and {colleague.person} is not recorded as absent.")
    is_open = meeting.state == Meeting.State.OPEN
    if (meeting.case and walls.has_bid(person, meeting.case)) or (is_open and not _admit(meeting, place)):
        raise Conflict(f"{person} has bid in the case that this meeting is about, so cannot sit in it.")
    _set(meeting, actor, place, Status.PRESENT)
    for other in floor.sharing_seat(place):
        # Someone suspended gives way too, or lifting the suspension would put two people in one seat.
        if other.status == Status.PRESENT:
            _set(meeting, actor, other, Status.RELIEVED if other == colleague else Status.EXCUSED)


@transaction.atomic
def stay_away(*, actor: Person, meeting: Meeting, person: Person, excuse: str) -> None:
    """With an excuse; or, recorded by the secretary, without one."""
    meeting = room.lock_in(meeting, *room.UNFINISHED)
    floor = Floor(meeting)
    place = _place(floor, actor, person)
    if not actor.is_officer:
        if not excuse.strip():
            raise Refused("Say why you cannot attend.", field="excuse")
        if place.status == Status.PRESENT and meeting.state == Meeting.State.OPEN:
            raise Conflict("Nobody leaves until the secretary closes the meeting. If you must, ask the secretary.")
    _set(meeting, actor, place, Status.EXCUSED if excuse.strip() else Status.ABSENT, excuse)
    if colleague := floor.colleague(place):
        live.changed(live.person_topic(colleague.person_id))


@transaction.atomic
def name_stand_in(*, actor: Person, meeting: Meeting, person: Person) -> None:
    """The rules are silent on a meeting without chair or deputy chair. In a default it must still be able to sit."""
    require_officer(actor)
    meeting = room.lock_in(meeting, *room.UNFINISHED)
    floor = Floor(meeting)
    if floor.presiding:
        raise Conflict(f"{floor.presiding.person} presides, unless recorded as absent.")
    if not floor.seat_of(person):
        raise Refused("Choose a member who is present.", field="person")
    Meeting.objects.filter(pk=meeting.pk).update(stand_in=person)
    room.record(meeting, actor, "meeting.stand_in_named", person=person.username)


@transaction.atomic
def open_meeting(*, actor: Person, meeting: Meeting) -> None:
    """From now on those present see the agenda and the papers, and cannot bid in the case."""
    floor = Floor(room.lock_in(meeting, *Meeting.State.values))
    if not floor.presiding or not floor.presides(actor):
        raise Forbidden("The chair opens the meeting; or the deputy chair, once the chair is recorded as absent.")
    meeting = room.lock_in(meeting, Meeting.State.CONVENED)
    if clock.now() < meeting.starts_at and not floor.all_seats_here_with(floor.presiding):
        starts = House.get().local(meeting.starts_at)
        raise Conflict(f"The meeting is called for {starts}. It can open earlier only when every seat is represented.")
    meeting.state, meeting.opened_at, meeting.opened_by = Meeting.State.OPEN, clock.now(), actor
    meeting.save()
    for place in floor.invited:
        if place.status == Status.PRESENT and not _admit(meeting, place):
            _set(meeting, None, place, Status.EXCUSED, _BARRED)
    arrive(actor=actor, meeting=meeting, person=actor)
    room.record(meeting, actor, "meeting.opened")
    room.prompt_invited(meeting)


@transaction.atomic
def close(*, actor: Person, meeting: Meeting) -> None:
    require_officer(actor)
    meeting = room.lock_in(meeting, Meeting.State.OPEN)
    if motion := meeting.motions.filter(state__in=(Motion.State.OPEN, Motion.State.TIED)).first():
        raise Conflict(f"Motion {motion.number} is not decided. Have it decided, or withdraw it.")
    floor = Floor(meeting)
    for place in floor.invited:
        # A deputy whose member came was not needed, and so was not absent.
        needed = place.nomination and (
            place.nomination.role == "member" or place.nomination.seat_id not in floor.voters
        )
        if place.status == Status.INVITED and needed:
            _set(meeting, None, place, Status.ABSENT)
    Meeting.objects.filter(pk=meeting.pk).update(state=Meeting.State.CLOSED, closed_at=clock.now())
    room.record(meeting, actor, "meeting.closed")
    room.prompt_invited(meeting)


def _place(floor: Floor, actor: Person, person: Person) -> Attendance:
    if actor != person and not actor.is_officer:
        raise Forbidden("Only the secretary records someone else's attendance.")
    if place := floor.of(person):
        return place
    raise NotFound(f"{person} has no place in this meeting.")


def _admit(meeting: Meeting, place: Attendance) -> bool:
    if meeting.case and not walls.admit_reader(place.person, meeting.case):
        return False
    Attendance.objects.filter(pk=place.pk, admitted_at=None).update(admitted_at=clock.now())
    return True


def _set(meeting: Meeting, actor: Person | None, place: Attendance, status: str, excuse: str = "") -> None:
    Attendance.objects.filter(pk=place.pk).update(status=status, excuse=excuse)
    room.record(meeting, actor, "meeting.attendance", person=place.person.username, status=str(status), excuse=excuse)
