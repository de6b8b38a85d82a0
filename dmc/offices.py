"""Who serves in a term, and who holds its two offices."""

from cases.models import Case
from dmc.models import Ballot, Nomination, Term
from dmc.models.membership import NominationQuerySet


def serving(term: Term) -> NominationQuerySet:
    return Nomination.objects.serving().filter(seat__terms=term).select_related("person", "seat__firm")


def members(term: Term) -> NominationQuerySet:
    return serving(term).filter(role=Nomination.Role.MEMBER)


def holders(term: Term) -> dict[str, Nomination | None]:
    """By office. One whose holder has left is vacant."""
    in_office = {each.pk: each for each in Nomination.objects.in_office().filter(seat__terms=term)}
    return {office: in_office.get(getattr(term, f"{office}_id")) for office in Ballot.Office.values}


def election_obstacle(term: Term, office: str) -> str:
    """Why no vote for this office can be cast now, if none can."""
    if not Term.objects.unexpired().filter(pk=term.pk, state=Term.State.ESTABLISHED).exists():
        return "The committee is not established for this term, or the term is over."
    if not (term.chair_id or term.deputy_chair_id) and members(term).count() < term.committee.size:
        return "The election opens once every seat has a member."
    if holders(term)[office] and Case.objects.filter(book__is_drill=False, closed_at=None).exists():
        return "The chair and the deputy chair cannot be replaced at a time-critical moment such as this."
    return ""
