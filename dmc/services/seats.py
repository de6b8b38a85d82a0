"""A firm and its seat: confirming, the exemption, the agreement, substitution and mergers."""

from datetime import date

from django.db import transaction

from core import clock, live
from core.errors import Conflict, Refused
from dmc.models import Answer, Nomination, Seat, Term
from dmc.models.membership import today
from dmc.rules import deadlines
from dmc.services import room, selecting
from dmc.services.recording import lock_seat, record, require_acts_for, tell_holder, tell_officers, written
from members.access import require_officer
from members.models import Firm, Person


def lock_own(actor: Person, seat: Seat) -> Seat:
    seat = lock_seat(seat)
    require_acts_for(actor, seat.firm_ids)
    return seat


@transaction.atomic
def confirm(*, actor: Person, seat: Seat) -> None:
    """A late confirmation counts too: the firm is bound to serve either way."""
    seat = lock_own(actor, seat)
    if seat.state == Seat.State.TAKEN:
        raise Conflict("The seat is confirmed already.")
    _change(actor, seat, "confirmed", state=Seat.State.TAKEN)
    for term in seat.terms.all():
        selecting.settle(actor, term)


@transaction.atomic
def claim_exemption(*, actor: Person, seat: Seat, evidence: str) -> None:
    seat = lock_own(actor, seat)
    if seat.state != Seat.State.APPOINTED or not seat.answer_by:
        raise Conflict("Only an appointed firm that has not yet answered can claim the exemption.")
    if today() > seat.answer_by and not actor.is_officer:
        raise Conflict(f"The last day to claim the exemption was {written(seat.answer_by)}.")
    _change(actor, seat, "exemption_claimed", state=Seat.State.CLAIMED, exemption=evidence)
    tell_officers(f"{seat.committee}: {seat.firm} claims the exemption", evidence, seat.url)


@transaction.atomic
def decide_exemption(*, actor: Person, seat: Seat, granted: bool, reason: str) -> None:
    require_officer(actor)
    seat = lock_seat(seat)
    if seat.state != Seat.State.CLAIMED:
        raise Conflict("No claim to the exemption is waiting.")
    if granted:
        for term in seat.terms.all():
            Answer.objects.update_or_create(term=term, firm=seat.firm, defaults={"exempt": True})
        end(actor, seat, f"exempt, as it serves another clearing house. {reason}")
    else:
        record(seat.committee, actor, "seat.exemption_refused", firm=seat.firm.key, reason=reason)
        tell_holder(seat, "the exemption is refused", f"Your firm must serve. {reason}")
        confirm(actor=actor, seat=seat)


@transaction.atomic
def record_agreement(*, actor: Person, seat: Seat, signed_by: str) -> None:
    """Once a substitution is accepted, the agreement to be signed is the affiliate's."""
    seat = lock_own(actor, seat)
    require_taken(seat)
    party = seat.firm_ids[-1]
    if seat.agreed_firm_id == party:
        raise Conflict("The participation agreement is recorded already.")
    _change(actor, seat, "agreement_recorded", agreed_firm_id=party, agreed_by=signed_by, agreed_on=today())


@transaction.atomic
def name_compliance_officer(*, actor: Person, seat: Seat, person: Person) -> None:
    seat = lock_own(actor, seat)
    require_reachable(person, seat.firm_ids)
    _change(actor, seat, "compliance_officer_named", compliance_officer=person)


@transaction.atomic
def report(*, actor: Person, seat: Seat, reason: str) -> None:
    """A firm must tell of a merger, or that its person no longer meets the criteria."""
    seat = lock_own(actor, seat)
    record(seat.committee, actor, "seat.change_reported", firm=seat.firm.key, report=reason)
    tell_officers(f"{seat.committee}: {seat.firm} reports a change", reason, seat.url)


@transaction.atomic
def request_substitution(*, actor: Person, seat: Seat, affiliate: Firm, starts_on: date) -> None:
    seat = lock_own(actor, seat)
    require_taken(seat)
    if seat.affiliate:
        raise Conflict(f"A substitution by {seat.affiliate} has been asked for already.")
    if affiliate.clears_through_id != seat.firm_id:
        raise Refused(f"The affiliate must be a client that clears through {seat.firm}.", field="affiliate")
    if starts_on < (earliest := deadlines.earliest_substitution(today())):
        raise Refused(f"This needs a month's notice: choose {written(earliest)} or later.", field="starts_on")
    _change(actor, seat, "substitution_requested", affiliate=affiliate, affiliate_from=starts_on)
    tell_officers(f"{seat.committee}: {seat.firm} asks to be substituted", f"By {affiliate}.", seat.url)


@transaction.atomic
def decide_substitution(*, actor: Person, seat: Seat, granted: bool, reason: str) -> None:
    require_officer(actor)
    seat = lock_seat(seat)
    if not seat.affiliate or seat.affiliate_accepted:
        raise Conflict("No request for a substitution is waiting.")
    record(seat.committee, actor, "seat.substitution_decided", firm=seat.firm.key, granted=granted, reason=reason)
    if granted:
        _change(actor, seat, "substituted", affiliate_accepted=True)
        body = f"{seat.affiliate} must now sign the participation agreement. {seat.firm} stays responsible. {reason}"
        tell_holder(seat, "the substitution is accepted", body)
    else:
        _change(actor, seat, "substitution_refused", affiliate=None, affiliate_from=None)
        tell_holder(seat, "the substitution is refused", reason)


@transaction.atomic
def merge(*, actor: Person, seat: Seat, kept: Seat, reason: str) -> None:
    """Of the merged firms' members and deputies, one member stays."""
    require_officer(actor)
    seat, kept = lock_seat(seat), lock_seat(kept)
    if kept == seat or not Term.objects.unexpired().filter(seats=seat).filter(seats=kept).exists():
        raise Refused("Choose another firm that sits on this committee in the same term.", field="kept")
    end(actor, seat, f"merged with {kept.firm}, which keeps its seat. {reason}")
    deputies = kept.nominations.standing().filter(role=Nomination.Role.DEPUTY)
    live.recheck(*(live.person_topic(each.person_id) for each in deputies))
    deputies.update(ends_at=clock.now(), note="Removed on a merger.")
    tell_holder(kept, "after the merger", f"Your member stays. Nominate a deputy afresh. {reason}")


def end(actor: Person, seat: Seat, why: str) -> None:
    """The seat falls vacant, and the term's proposal names the next firm."""
    live.recheck(*(live.person_topic(each.person_id) for each in seat.nominations.standing()))
    _change(actor, seat, "ended", ended_on=today(), ended_why=why.strip())
    tell_holder(seat, "your firm no longer has a seat", f"The reason: {why}")
    room.prompt_all(seat.committee)


def require_taken(seat: Seat) -> None:
    if seat.state != Seat.State.TAKEN:
        raise Conflict("Confirm the appointment first.")


def require_reachable(person: Person, firm_ids: list) -> None:
    if person.firm_id not in firm_ids or not person.is_active:
        raise Refused("Choose one of the firm's own people.", field="person")
    if not person.email:
        raise Refused(f"{person} has no mail address. They can add one on their account page.", field="person")


def _change(actor: Person, seat: Seat, verb: str, **values: object) -> None:
    for name, value in values.items():
        setattr(seat, name, value)
    seat.save()
    record(seat.committee, actor, f"seat.{verb}", firm=seat.firm.key, **{k: str(v) for k, v in values.items()})
    live.changed(*map(live.firm_topic, seat.firm_ids))
