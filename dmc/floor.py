"""Who is in a meeting now, who votes for each seat, and who presides."""

from functools import cached_property
from uuid import UUID

from django.db.models import Q, QuerySet

from dmc.models import Attendance, Meeting, Motion, Nomination
from dmc.models.membership import real_defaulters
from members.models import Person

Status = Attendance.Status
AWAY = (Status.EXCUSED, Status.ABSENT)


def entitled() -> QuerySet[Attendance]:
    """The invitations that still hold. A removal, suspension or default voids one at once."""
    attendee = Q(nomination=None, person__is_active=True) & ~Q(person__firm__in=real_defaulters())
    return Attendance.objects.filter(attendee | Q(nomination__in=Nomination.objects.serving()))


class Floor:
    """A meeting's people at one moment."""

    def __init__(self, meeting: Meeting) -> None:
        self.meeting = meeting
        rows = meeting.attendance.select_related(
            "person__firm", "nomination__seat__firm", "nomination__seat__affiliate"
        )
        self.everyone = list(rows.order_by("nomination__seat__firm__name", "-nomination__role", "person__name"))
        holding = set(entitled().filter(meeting=meeting).values_list("pk", flat=True))
        self.invited = [each for each in self.everyone if each.pk in holding]

    def of(self, person: Person) -> Attendance | None:
        return next((each for each in self.invited if each.person_id == person.pk), None)

    def sharing_seat(self, place: Attendance) -> list[Attendance]:
        seat = place.nomination and place.nomination.seat_id
        return [each for each in self.everyone if each.nomination and each.nomination.seat_id == seat and each != place]

    def colleague(self, place: Attendance) -> Attendance | None:
        """A member's deputy, or a deputy's member."""
        return next((each for each in self.sharing_seat(place) if each in self.invited), None)

    @cached_property
    def voters(self) -> dict[UUID, Attendance]:
        """By seat: the participating members."""
        return {e.nomination.seat_id: e for e in self.invited if e.nomination and e.status == Status.PRESENT}

    def seat_of(self, person: Person) -> UUID | None:
        return next((seat for seat, each in self.voters.items() if each.person_id == person.pk), None)

    @cached_property
    def presiding(self) -> Attendance | None:
        """The chair; in their absence the deputy chair; in the absence of both, the secretary's choice."""
        term = self.meeting.term
        line = [
            each
            for office in (term.chair_id, term.deputy_chair_id)
            for each in self.invited
            if office and each.nomination_id == office
        ]
        line += [each for each in self.voters.values() if each.person_id == self.meeting.stand_in_id]
        return next((each for each in line if each.status not in AWAY), None)

    def presides(self, person: Person) -> bool:
        return self.presiding is not None and self.presiding.person_id == person.pk

    def participating(self, motion: Motion) -> int:
        """A vote stands if its caster then leaves, so their seat still counts."""
        return len({*self.voters, *(vote.seat_id for vote in motion.votes.all())})

    def all_seats_here_with(self, place: Attendance) -> bool:
        seats = {each.nomination.seat_id for each in self.invited if each.nomination}
        return seats <= {*self.voters, place.nomination and place.nomination.seat_id}


def role_of(place: Attendance, meeting: Meeting) -> str:
    if not place.nomination:
        return f"Attendee: {place.capacity}"
    offices = {meeting.term.chair_id: "Chair", meeting.term.deputy_chair_id: "Deputy chair"}
    return offices.get(place.nomination_id, place.nomination.role.capitalize())


def firm_of(place: Attendance) -> str:
    firm = place.nomination.seat.holder if place.nomination else place.person.firm
    return firm.name if firm else ""
