"""The wall in a case: nobody both sees its committee papers and bids in it, in either order."""

from uuid import UUID

from django.db.models import QuerySet

from cases.models import Case
from core.errors import Forbidden
from core.prepared import Statement, insert_unless_there, prepared
from dmc.models import Side
from members.models import Person


def sees_papers(person: Person, case: Case) -> bool:
    """True from the person's first moment in an open meeting on the case, and for good: what is seen stays seen."""
    return Side.objects.filter(case=case, person=person, sees_papers=True).exists()


def has_bid(person: Person, case: Case) -> bool:
    return Side.objects.filter(case=case, person=person, sees_papers=False).exists()


def admit_bidder(person: Person, case: Case, *along_with: Statement) -> None:
    """Refuse someone who has seen the papers, and keep anyone else from them.

    Call it in the bid's transaction. The bid's own writes can share its trip: a refusal rolls them back.
    """
    if _take_side(person, case, *along_with, sees_papers=False):
        raise Forbidden(
            "You have seen the committee's papers in this case, so you cannot bid in it. A colleague must bid.",
            code="committee_wall",
        )


def admit_reader(person: Person, case: Case) -> bool:
    """Put the person on the papers' side. False if they have already bid."""
    return _take_side(person, case, sees_papers=True)


def _take_side(person: Person, case: Case, *along_with: Statement, sees_papers: bool) -> bool:
    if insert_unless_there(Side(case=case, person=person, sees_papers=sees_papers), *along_with):
        return sees_papers
    return _side(case.pk, person.pk)[0]  # whichever was taken first


@prepared
def _side(case_id: UUID, person_id: UUID) -> QuerySet[Side, bool]:
    return Side.objects.filter(case=case_id, person=person_id).values_list("sees_papers", flat=True)
