"""Staff see a measure whole. A firm sees one only if it was affected, and then only its own part."""

from uuid import UUID

from django.db.models import QuerySet

from core.errors import NotFound
from core.models import Proposal
from members.models import Person
from recovery.models import Leg, Measure
from recovery.services import USE


def measures(actor: Person) -> QuerySet[Measure]:
    found = Measure.objects.select_related("case__book").defer("calculations")
    return found if actor.is_staff else found.filter(pk__in=Leg.objects.filter(firm=actor.firm_id).values("measure"))


def measure(actor: Person, measure_id: UUID) -> Measure:
    if found := measures(actor).filter(pk=measure_id).first():
        return found
    raise NotFound


def legs(actor: Person, measure: Measure) -> QuerySet[Leg]:
    found = measure.legs.select_related("firm")
    return found if actor.is_staff else found.filter(firm=actor.firm_id)


def proposal(actor: Person, measure_id: UUID) -> Proposal | None:
    """The proposal of a measure that has not come about."""
    if not actor.is_staff or Measure.objects.filter(pk=measure_id).exists():
        return None
    return Proposal.objects.filter(kind=USE.kind, arguments__measure=str(measure_id)).first()
