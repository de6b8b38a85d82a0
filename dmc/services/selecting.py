"""Filling a term's seats: firms' answers, staff's discretion, and each step of the selection."""

from collections.abc import Sequence

from django.db import transaction

from core.errors import Conflict, Refused
from dmc import proposal
from dmc.models import Answer, Seat, Selection, Term
from dmc.models.membership import today
from dmc.proposal import Proposal, Step
from dmc.rules import deadlines
from dmc.rules.rotation import How, first_leavers
from dmc.services import terms
from dmc.services.recording import lock_membership, record, require_acts_for, tell_holder, tell_managers, written
from members.access import require_officer
from members.models import Firm, Person


@transaction.atomic
def volunteer(*, actor: Person, term: Term, firm: Firm, willing: bool) -> None:
    """An officer may record, until the seats are confirmed, an offer that came in time by other means."""
    require_acts_for(actor, [firm.pk])
    term = terms.advance(term)
    last_day = proposal.calendar(term).volunteer_by
    if term.state != Term.State.SELECTING or term.selections.exists() or (today() > last_day and not actor.is_officer):
        raise Conflict(f"The last day to volunteer was {written(last_day)}.")
    if not proposal.eligible(proposal.figures_of(term)).filter(pk=firm.pk).exists():
        raise Conflict(f"{firm} is not eligible: that takes a licence for the groups, and a trade in three months.")
    Answer.objects.update_or_create(term=term, firm=firm, defaults={"volunteer": willing})
    record(term.committee, actor, "firm.answered", term=term.number, firm=firm.key, volunteer=willing)


@transaction.atomic
def answer_second_call(*, actor: Person, term: Term, firm: Firm, willing: bool) -> None:
    require_acts_for(actor, [firm.pk])
    proposed = proposal.propose(terms.advance(term))
    if not proposed.second_call_is_open:
        raise Conflict("No second call is open for this term.")
    if firm.key not in [each.member for each in proposed.unseated]:
        raise Conflict(f"The second call is not for {firm}: it has a seat, has lost one, or is not eligible.")
    Answer.objects.update_or_create(term=term, firm=firm, defaults={"second_call": willing})
    record(term.committee, actor, "firm.answered", term=term.number, firm=firm.key, second_call=willing)


@transaction.atomic
def use_discretion(*, actor: Person, term: Term, leavers: Sequence[str], kept_back: Sequence[str], reason: str) -> None:
    """Choose who leaves after a new committee's first term, and which firms to keep for another committee."""
    require_officer(actor)
    term = terms.advance(term)
    proposed = proposal.propose(term)
    if sorted(leavers) != sorted(term.leavers):
        most = first_leavers(term.committee.size)
        if not set(leavers) <= set(choosable_leavers(proposed)) or len(leavers) > most:
            raise Refused(f"Choose at most {most} of the sitting firms, in the first rotation only.", field="leavers")
    if not set(kept_back) <= {*keepable(proposed), *term.kept_back}:
        raise Refused("Only a firm that is eligible for another committee can be kept for it.", field="kept_back")
    Term.objects.filter(pk=term.pk).update(leavers=list(leavers), kept_back=list(kept_back))
    chosen = {"leavers": list(leavers), "kept_back": list(kept_back)}
    record(term.committee, actor, "term.discretion_used", term=term.number, reason=reason, **chosen)


def choosable_leavers(proposed: Proposal) -> list[str]:
    undecided = proposed.rotation.term == 2 and not proposed.term.selections.exists()
    return [each.member for each in proposed.unseated if each.terms and undecided]


def keepable(proposed: Proposal) -> list[str]:
    others = Term.objects.filter(state=Term.State.SELECTING).exclude(committee=proposed.term.committee_id)
    wanted = {firm.key for other in others for firm in proposal.eligible(proposal.figures_of(other))}
    return [each.member for each in proposed.unseated if each.member in wanted and not each.terms]


@transaction.atomic
def refresh_figures(*, actor: Person, term: Term) -> None:
    """For when the three months' activity was imported only after the phase began."""
    require_officer(actor)
    lock_membership()
    if term.selections.exists():
        raise Conflict("Seats have been confirmed on these figures, so they stay.")
    Term.objects.filter(pk=term.pk).update(figures=None)
    record(term.committee, actor, "term.figures_released", term=term.number)
    terms.advance(term)


@transaction.atomic
def take_step(*, actor: Person, term: Term, digest: str) -> None:
    """Do what the proposal with this digest says comes next."""
    require_officer(actor)
    proposed = proposal.propose(terms.advance(term))
    if digest != proposed.digest:
        raise Conflict("The proposal has changed since you saw it. Nothing was done: read it again.")
    steps = {Step.CONFIRM: _confirm, Step.SECOND_CALL: _call_again, Step.GIVE_UP: _give_up}
    if proposed.step not in steps:
        raise Conflict("There is nothing to confirm now: the seats are filled, or firms still have time to answer.")
    steps[proposed.step](actor, proposed)


def settle(actor: Person, term: Term) -> None:
    """Establish the committee once every seat is taken, and plan the term after."""
    taken = term.seats.held().filter(state=Seat.State.TAKEN).count()
    selecting = Term.objects.filter(pk=term.pk, state=Term.State.SELECTING)
    if taken == term.committee.size and selecting.update(state=Term.State.ESTABLISHED):
        record(term.committee, actor, "term.established", term=term.number)
        following = term.ends_on + deadlines.DAY
        terms.add_term(None, term.committee, following, deadlines.phase_start(following))


def _confirm(actor: Person, proposed: Proposal) -> None:
    term, day = proposed.term, today()
    before = term.committee.terms.filter(state=Term.State.ESTABLISHED, ends_on=term.starts_on - deadlines.DAY)
    for firm in Firm.objects.filter(key__in=proposed.joining):
        how = proposed.joining[firm.key]
        if seat := Seat.objects.held().filter(firm=firm, terms__in=before).first():
            body = "Its member and deputy serve on."
        else:
            appointed = how == How.APPOINTED
            seat = Seat.objects.create(
                committee=term.committee,
                firm=firm,
                state=Seat.State.APPOINTED if appointed else Seat.State.TAKEN,
                answer_by=deadlines.confirm_by(day) if appointed else None,
                # A firm that is selected late still gets as long as one that is asked to confirm.
                nominate_by=max(proposal.calendar(term).nominate_by, deadlines.confirm_by(day)),
            )
            body = f"Nominate a member and a deputy by {written(seat.nominate_by)}."
            if seat.answer_by:
                body = f"Confirm by {written(seat.answer_by)}, or show that it serves another clearing house. {body}"
        reason = proposed.outcome.reasons[firm.key]
        Selection.objects.create(term=term, seat=seat, how=how, reason=reason, on=day)
        record(term.committee, actor, "seat.selected", term=term.number, firm=firm.key, how=str(how), reason=reason)
        dates = f"{written(term.starts_on)} to {written(term.ends_on)}"
        tell_holder(seat, "your firm is selected", f"Your firm has a seat from {dates}. {body}")
    settle(actor, term)


def _call_again(actor: Person, proposed: Proposal) -> None:
    term, day = proposed.term, today()
    Term.objects.filter(pk=term.pk).update(second_call_on=day)
    term.answers.update(second_call=None)
    tell_managers(
        Firm.objects.filter(key__in=[each.member for each in proposed.unseated]).values_list("pk", flat=True),
        f"{term.committee}: second call for volunteers",
        "Seats are still empty. Your firm may volunteer even if it sits on another committee or has sat on this one. "
        f"Answer by {written(deadlines.answer_second_call_by(day))}.",
        term.url,
    )
    record(term.committee, actor, "term.second_call", term=term.number)


def _give_up(actor: Person, proposed: Proposal) -> None:
    term, why = proposed.term, proposed.outcome.obstacle
    for seat in term.seats.held():
        tell_holder(seat, f"no committee for term {term.number}", why)
    Term.objects.filter(pk=term.pk).update(state=Term.State.FAILED)
    record(term.committee, actor, "term.not_established", term=term.number, reason=why)
