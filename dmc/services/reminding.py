"""Reminders: one shortly before each deadline, and one if it is missed."""

import hashlib

from django.db import transaction

from core.rules.chain import canonical
from dmc import duties, offices
from dmc.models import Ballot, Reminder, Seat, Term
from dmc.models.membership import today
from dmc.rules import deadlines
from dmc.services.recording import tell, tell_managers, tell_officers, written


def remind() -> None:
    day = today()
    for duty in (*duties.of_terms(), *duties.of_seats(Seat.objects.all()), *duties.of_staff()):
        if duty.due and day >= deadlines.remind_from(duty.due):
            _remind(duty, written(duty.due), late=day > duty.due)
    for term in Term.objects.unexpired().filter(state=Term.State.ESTABLISHED).select_related("committee"):
        _call_election(term)


@transaction.atomic
def _remind(duty: duties.Duty, due: str, *, late: bool) -> None:
    if not _first_time(duty.url, duty.title, due, late):
        return
    notice = (f"{'Overdue' if late else 'Reminder'}: {duty.title}", f"The last day {'was' if late else 'is'} {due}.")
    tell_managers(duty.firms, *notice, duty.url)
    if late or not duty.firms:
        tell_officers(*notice, duty.url)


@transaction.atomic
def _call_election(term: Term) -> None:
    vacant = [office for office, holder in offices.holders(term).items() if not holder]
    if not vacant or offices.election_obstacle(term, vacant[0]):
        return
    if _first_time(term.url, str(term.chair_id), str(term.deputy_chair_id)):
        what = " and a ".join(Ballot.Office(office).label for office in vacant)
        members = [each.person for each in offices.members(term)]
        tell(members, f"{term.committee}: elect a {what}", f"For term {term.number}. Each member has a vote.", term.url)


def _first_time(*key: object) -> bool:
    return Reminder.objects.get_or_create(key=hashlib.sha256(canonical(list(key))).hexdigest())[1]
