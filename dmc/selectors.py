"""Reads. Firms see which firms sit; a manager sees the firm's own people; a meeting is for those invited to it."""

from typing import TypeVar
from uuid import UUID

from django.db.models import Model, Q, QuerySet

from core.errors import NotFound
from dmc import floor, proposal
from dmc.models import Advisor, Attendance, Committee, Meeting, Minutes, Motion, Nomination, Remark, Seat, Term
from members.access import require_staff
from members.models import Person, Role

Row = TypeVar("Row", bound=Model)


def one(rows: QuerySet[Row], row_id: UUID) -> Row:
    if found := rows.filter(pk=row_id).first():
        return found
    raise NotFound


def committees(actor: Person) -> QuerySet[Committee]:
    found = Committee.objects.prefetch_related("groups")
    return found if actor.is_staff or actor.firm_id else found.none()


def terms(actor: Person) -> QuerySet[Term]:
    return Term.objects.filter(committee__in=committees(actor)).select_related("committee")


def seats(actor: Person) -> QuerySet[Seat]:
    found = Seat.objects.select_related("committee", "firm", "affiliate", "compliance_officer")
    if actor.is_staff:
        return found
    own = Q(pk__in=Nomination.objects.standing().filter(person=actor).values("seat"))
    return found.filter(own | _managed(actor))


def nominations(actor: Person) -> QuerySet[Nomination]:
    found = Nomination.objects.select_related("person", "seat__committee", "seat__firm", "seat__affiliate")
    if actor.is_staff:
        return found
    return found.filter(Q(person=actor) | Q(seat__in=Seat.objects.filter(_managed(actor))))


def proposal_for(actor: Person, term: Term) -> proposal.Proposal:
    """It holds every firm's volume."""
    require_staff(actor)
    return proposal.propose(term)


def advisors(actor: Person) -> QuerySet[Advisor]:
    found = Advisor.objects.select_related("person", "firm").order_by("group", "firm__name")
    if actor.is_staff:
        return found
    return found.filter(Q(person=actor) | Q(firm=actor.firm_id) if actor.has(Role.MANAGER) else Q(person=actor))


def meetings(actor: Person) -> QuerySet[Meeting]:
    """That a meeting is here does not mean that its content may be shown: ask `sees_content`."""
    found = Meeting.objects.select_related("term__committee", "book", "case__defaulter")
    if actor.is_staff:
        return found
    current = Q(term__in=Term.objects.unexpired()) | Q(state=Meeting.State.OPEN)
    return found.filter(current, pk__in=floor.entitled().filter(person=actor).values("meeting"))


def sees_content(actor: Person, meeting: Meeting) -> bool:
    """The case, the agenda and all that is said: for staff, those present while it is open, and then all who sat."""
    if actor.is_staff:
        return True
    admitted = floor.entitled().filter(meeting=meeting, person=actor, admitted_at__isnull=False)
    if meeting.state == Meeting.State.OPEN:
        admitted = admitted.filter(status=Attendance.Status.PRESENT)
    return admitted.exists()


def sees_papers_now(actor: Person, meeting: Meeting) -> bool:
    """The portfolio is handed back when the meeting closes."""
    return actor.is_staff or (meeting.state == Meeting.State.OPEN and sees_content(actor, meeting))


def inside(actor: Person, meeting_id: UUID) -> Meeting:
    """A meeting whose content the actor may see."""
    meeting = one(meetings(actor), meeting_id)
    if not sees_content(actor, meeting):
        raise NotFound
    return meeting


def motions(actor: Person) -> QuerySet[Motion]:
    """For acting on, not for showing: a deputy who tries to vote is told why they cannot."""
    return Motion.objects.filter(meeting__in=meetings(actor))


def statements(actor: Person) -> QuerySet[Remark]:
    """For acting on, not for showing."""
    return Remark.objects.filter(meeting__in=meetings(actor), is_statement=True)


def minutes(actor: Person, meeting_id: UUID) -> Minutes:
    if found := Minutes.objects.filter(meeting=inside(actor, meeting_id)).first():
        return found
    raise NotFound("The minutes are not signed yet.")


def _managed(actor: Person) -> Q:
    if not actor.has(Role.MANAGER):
        return Q(pk=None)
    return Q(firm=actor.firm_id) | Q(affiliate=actor.firm_id, affiliate_accepted=True)
