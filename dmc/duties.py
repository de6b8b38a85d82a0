"""What firms and staff owe the committees, and by when. To-dos and reminders both come from here."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from uuid import UUID

from django.db.models import Prefetch, QuerySet

from dmc import proposal
from dmc.models import Committee, Nomination, Seat, Term
from dmc.models.membership import today
from dmc.proposal import Step
from dmc.rules import deadlines
from dmc.rules.rotation import How
from dmc.services.terms import has_unfinished_matter

WARN_OF_TERM_END = timedelta(days=14)


@dataclass(frozen=True)
class Duty:
    title: str
    action: str
    url: str
    due: date | None = None
    firms: tuple[UUID, ...] = ()
    """Whose managers owe it. Empty for staff."""


def of_terms() -> Iterator[Duty]:
    """Firms' answers to the two calls for volunteers."""
    day = today()
    for term in Term.objects.unexpired().exclude(announced_on=None).select_related("committee"):
        last_day = proposal.calendar(term).volunteer_by
        if day <= last_day:
            firms = proposal.eligible(proposal.figures_of(term))
            firms = firms.exclude(pk__in=term.answers.exclude(volunteer=None).values("firm"))
            title = f"{term.committee}: say whether your firm volunteers"
        elif term.second_call_on and day <= (last_day := deadlines.answer_second_call_by(term.second_call_on)):
            proposed = proposal.propose(term)
            asked = [each.member for each in proposed.unseated if proposed.second_call_is_open]
            firms = proposal.eligible(proposal.figures_of(term)).filter(key__in=asked)
            firms = firms.exclude(pk__in=term.answers.exclude(second_call=None).values("firm"))
            title = f"{term.committee}: answer the second call for volunteers"
        else:
            continue
        if waiting := tuple(firms.values_list("pk", flat=True)):
            yield Duty(title, "Answer", term.url, last_day, waiting)


def of_seats(seats: QuerySet[Seat]) -> Iterator[Duty]:
    standing = Prefetch("nominations", Nomination.objects.standing().select_related("person"))
    current = seats.filter(pk__in=Seat.objects.current()).select_related("committee", "firm", "affiliate")
    for seat in current.prefetch_related(standing):
        yield from _of_seat(seat, list(seat.nominations.all()))


def _of_seat(seat: Seat, named: list[Nomination]) -> Iterator[Duty]:
    name, url, firms = seat.committee, seat.url, tuple(seat.firm_ids)
    if seat.state == Seat.State.APPOINTED:
        yield Duty(f"{name}: confirm the appointment of {seat.firm}", "Answer", url, seat.answer_by, firms)
    elif seat.state == Seat.State.CLAIMED:
        yield Duty(f"{name}: decide whether {seat.firm} is exempt", "Decide", url)
    else:
        if seat.agreed_firm_id != firms[-1]:
            due = seat.affiliate_from if seat.affiliate_accepted else seat.nominate_by
            yield Duty(f"{name}: record the participation agreement for {seat.firm}", "Record it", url, due, firms)
        filled = [each.role for each in named if not (each.leaving_at or each.ends_at)]
        if missing := " and a ".join(role for role in Nomination.Role.values if role not in filled):
            yield Duty(f"{name}: nominate a {missing} for {seat.firm}", "Nominate", url, seat.nominate_by, firms)
    for each in named:
        if each.state == Nomination.State.PENDING:
            yield Duty(f"{name}: accept or reject {each.person}, of {seat.firm}", "Decide", url)
    if seat.affiliate and not seat.affiliate_accepted:
        yield Duty(f"{name}: decide on the substitution of {seat.firm}", "Decide", url, seat.affiliate_from)


def of_staff() -> Iterator[Duty]:
    day = today()
    for term in Term.objects.unexpired().filter(phase_starts_on__lte=day).select_related("committee"):
        if term.seats.held().count() < term.committee.size:
            yield from _filling(proposal.propose(term))
        if term.last_day - day <= WARN_OF_TERM_END and has_unfinished_matter(term):
            yield Duty(f"{term}: it ends with a matter unfinished", "Extend it", term.url, term.last_day)
    for committee in Committee.objects.exclude(terms__in=Term.objects.unexpired().filter(ends_on__gte=day)):
        yield Duty(f"{committee}: no further term is planned", "Plan one", committee.url)


def _filling(proposed: proposal.Proposal) -> Iterator[Duty]:
    term, ways = proposed.term, set(proposed.joining.values())
    dates = proposal.calendar(term)
    if proposed.step == Step.CONFIRM:
        title, due = "confirm who joins", dates.select_by
        if not term.second_call_on:
            due = dates.appoint_by if How.APPOINTED in ways else dates.tell_volunteers_by
    elif proposed.step == Step.SECOND_CALL:
        title, due = "make a second call for volunteers", dates.second_call_by
    elif proposed.step == Step.GIVE_UP:
        title, due = "the seats cannot be filled", dates.select_by
    else:
        return
    # The calendar's dates are for the first filling of the seats. A later vacancy has none.
    yield Duty(f"{term}: {title}", "See the proposal", term.url, None if proposed.rotation.established else due)
