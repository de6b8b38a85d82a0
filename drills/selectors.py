"""Staff see every drill. A firm sees those that it plays in, and only its own part."""

from uuid import UUID

from django.db.models import QuerySet

from core.errors import NotFound
from drills.models import Drill, FollowUp
from members.access import require_staff
from members.models import Firm, Person


def drills(actor: Person) -> QuerySet[Drill]:
    found = Drill.objects.select_related("book", "practice_of", "started_by")
    if actor.is_staff:
        return found
    return found.filter(players__firm=actor.firm_id) if actor.firm_id else found.none()


def drill(actor: Person, drill_id: UUID) -> Drill:
    if found := drills(actor).filter(pk=drill_id).first():
        return found
    raise NotFound


def running_practice(actor: Person) -> Drill | None:
    return drills(actor).filter(practice_of=actor.firm_id, ended_at=None).first() if actor.firm_id else None


def follow_ups(actor: Person) -> QuerySet[FollowUp]:
    found = FollowUp.objects.filter(drill__in=drills(actor)).select_related("firm", "drill__book")
    return found if actor.is_staff else found.filter(firm=actor.firm_id)


def player(actor: Person, drill: Drill, firm_id: UUID) -> Firm:
    if (actor.is_staff or actor.firm_id == firm_id) and (found := drill.players.filter(firm=firm_id).first()):
        return found.firm
    raise NotFound


def follow_up(actor: Person, drill: Drill, number: int) -> FollowUp:
    require_staff(actor)
    if found := drill.follow_ups.filter(pk=number).first():
        return found
    raise NotFound
