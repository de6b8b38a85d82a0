"""The members elect their chair and deputy chair, and may replace them (DMC Rules 3.2.3)."""

from django.db import transaction

from core import live
from core.errors import Conflict, Forbidden, Refused
from dmc import offices
from dmc.models import Ballot, Nomination, Term
from dmc.rules.voting import elected
from dmc.services import room
from dmc.services.recording import lock_membership, record, tell
from members.models import Person


@transaction.atomic
def vote(*, actor: Person, term: Term, office: str, candidate: Nomination) -> None:
    """A vote may be changed until the election is decided, which is how a tie is broken."""
    lock_membership()
    term = Term.objects.get(pk=term.pk)
    members = list(offices.members(term))
    voter = next((each for each in members if each.person == actor), None)
    if voter is None:
        raise Forbidden("Only the committee's members vote in this election. Deputies do not.")
    if obstacle := offices.election_obstacle(term, office):
        raise Conflict(obstacle)
    if candidate not in members:
        raise Refused("Only a member can hold this office. A deputy cannot.", field="candidate")
    if office == Ballot.Office.DEPUTY_CHAIR and candidate.pk == term.chair_id:
        raise Refused(f"{candidate.person} is the chair. Choose another member.", field="candidate")
    Ballot.objects.update_or_create(term=term, office=office, voter=voter, defaults={"candidate": candidate})
    record(term.committee, actor, "election.voted", term=term.number, office=office, choice=candidate.person.username)
    live.changed(*(live.person_topic(each.person_id) for each in members))
    ballots = term.ballots.filter(office=office, voter__in=members, candidate__in=members)
    if winner := elected([ballot.candidate for ballot in ballots], members=len(members)):
        _install(term, office, winner, [each.person for each in members])


def _install(term: Term, office: str, winner: Nomination, members: list[Person]) -> None:
    setattr(term, office, winner)
    if term.chair_id == term.deputy_chair_id:
        term.deputy_chair = None
    term.save(update_fields=["chair", "deputy_chair"])
    term.ballots.filter(office=office).delete()
    term.ballots.filter(candidate=term.chair_id).delete()
    label = Ballot.Office(office).label
    record(term.committee, None, "election.decided", term=term.number, office=office, person=winner.person.username)
    tell(members, f"{term.committee}: the {label} is elected", f"{winner.person} is the {label}.", term.url)
    room.prompt_all(term.committee)
