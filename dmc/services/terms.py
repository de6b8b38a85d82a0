"""Setting a committee up, and its terms' dates."""

from collections.abc import Sequence
from datetime import date

from django.db import transaction
from django.db.models import Q

from core.errors import Conflict, Refused
from dmc import proposal
from dmc.models import Committee, Meeting, Seat, Term
from dmc.models.membership import today
from dmc.rules import deadlines
from dmc.rules.rotation import FEWEST_ELIGIBLE, LARGEST, SMALLEST
from dmc.services.recording import lock_membership, record, tell_holder, tell_managers, written
from members.access import require_officer
from members.models import Group, Person


@transaction.atomic
def set_up(
    *,
    actor: Person,
    name: str,
    groups: Sequence[Group],
    size: int,
    starts_on: date,
    phase_starts_on: date | None = None,
) -> Term:
    """Create a committee, and return its first term."""
    require_officer(actor)
    lock_membership()
    if not SMALLEST <= size <= LARGEST:
        raise Refused(f"A committee has {SMALLEST} to {LARGEST} firms.", field="size")
    if Committee.objects.filter(name__iexact=name).exists():
        raise Refused(f"There is a committee called {name} already.", field="name")
    if rival := Committee.objects.filter(groups__in=groups).first():
        raise Conflict(f"A group has one committee, and the {rival} has one of these.", field="groups")
    committee = Committee.objects.create(name=name, size=size)
    committee.groups.set(groups)
    if (count := proposal.eligible(proposal.current_figures(committee.group_codes)).count()) < FEWEST_ELIGIBLE:
        raise Conflict(
            f"A committee needs {FEWEST_ELIGIBLE} eligible firms, and the number here is {count}. A firm is eligible "
            "if it is licensed for all these groups and the imported activity shows a trade in one.",
            field="groups",
        )
    record(committee, actor, "committee.set_up", name=name, groups=committee.group_codes, size=size)
    return plan(actor=actor, committee=committee, starts_on=starts_on, phase_starts_on=phase_starts_on)


@transaction.atomic
def plan(*, actor: Person, committee: Committee, starts_on: date, phase_starts_on: date | None = None) -> Term:
    """Plan a first term, or try again after one that could not be established."""
    require_officer(actor)
    lock_membership()
    if committee.terms.exclude(state=Term.State.FAILED).filter(
        Q(state=Term.State.SELECTING) | Q(ends_on__gte=starts_on)
    ):
        raise Conflict("The committee has a term for that time, or one that is being selected.", field="starts_on")
    if deadlines.term_end(starts_on) < today():
        raise Refused("That term would be over already.", field="starts_on")
    earliest = deadlines.phase_start(starts_on)
    if phase_starts_on and not earliest <= phase_starts_on < starts_on:
        raise Refused(f"The phase starts from {written(earliest)} on, and before the term.", field="phase_starts_on")
    return add_term(actor, committee, starts_on, phase_starts_on or earliest)


def add_term(actor: Person | None, committee: Committee, starts_on: date, phase_starts_on: date) -> Term:
    term = Term.objects.create(
        committee=committee,
        number=committee.terms.count() + 1,
        phase_starts_on=phase_starts_on,
        starts_on=starts_on,
        ends_on=deadlines.term_end(starts_on),
    )
    record(committee, actor, "term.planned", term=term.number, starts_on=starts_on, phase_starts_on=phase_starts_on)
    return advance(term)


@transaction.atomic
def advance(term: Term) -> Term:
    """Announce the assignment phase, and freeze the figures when it begins. Safe to run at any time."""
    lock_membership()
    term, day = Term.objects.get(pk=term.pk), today()
    dates = proposal.calendar(term)
    if term.figures is None and day >= term.phase_starts_on:
        term.figures = proposal.current_figures(term.committee.group_codes)
        record(term.committee, None, "term.figures_frozen", term=term.number)
    if not term.announced_on and day >= deadlines.remind_from(dates.announce_by):
        term.announced_on = day
        tell_managers(
            proposal.eligible(proposal.figures_of(term)).values_list("pk", flat=True),
            f"{term.committee}: the assignment phase starts on {written(term.phase_starts_on)}",
            f"Seats are to be filled for {written(term.starts_on)} to {written(term.ends_on)}. Your firm is eligible. "
            f"The last day to volunteer is {written(dates.volunteer_by)}. If too few volunteer, firms are appointed.",
            term.url,
        )
        record(term.committee, None, "term.announced", term=term.number)
    term.save(update_fields=["figures", "announced_on"])
    return term


def advance_all() -> None:
    for term in Term.objects.filter(Q(figures__isnull=True) | Q(announced_on=None), state=Term.State.SELECTING):
        if today() >= deadlines.remind_from(proposal.calendar(term).announce_by):
            advance(term)


def has_unfinished_matter(term: Term) -> bool:
    real = term.meetings.filter(book__is_drill=False).exclude(state=Meeting.State.CANCELLED)
    return real.filter(Q(case__isnull=False, case__closed_at=None) | Q(closed_at=None)).exists()


@transaction.atomic
def extend(*, actor: Person, term: Term, until: date, reason: str) -> None:
    """The committee sits on, and the next term's waits. The next term still ends on its own day."""
    require_officer(actor)
    lock_membership()
    term = Term.objects.get(pk=term.pk)
    if term != term.committee.terms.sitting().first():
        raise Conflict("Only the term that is running can be extended.")
    if not has_unfinished_matter(term):
        raise Conflict("A term is extended only for a real matter that a meeting was convened for, and is unfinished.")
    latest = deadlines.add_months(term.ends_on, 12) - deadlines.DAY
    if not term.last_day < until <= latest:
        raise Refused(f"Choose a day after {written(term.last_day)}, up to {written(latest)}.", field="until")
    Term.objects.filter(pk=term.pk).update(extended_to=until)
    record(term.committee, actor, "term.extended", term=term.number, until=until, reason=reason)
    for seat in Seat.objects.current().filter(committee=term.committee):
        tell_holder(seat, f"term {term.number} is extended", f"The present committee sits until {written(until)}.")
