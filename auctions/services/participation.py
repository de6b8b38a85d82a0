"""What staff can decide about a firm's place even after publication. Each decision has a reason."""

from django.db import transaction
from django.db.models import Q

from auctions import roster
from auctions.models import Participant, State
from auctions.services import arrangements, duties, publishing, unsealing
from core import live
from core.errors import Conflict, Refused
from members.models import Person

WITH_MEMBER = "Suspended with its member."


@transaction.atomic
def invite(*, actor: Person, participant: Participant, reason: str) -> None:
    """Let in a member or a client that need not bid, on its written undertaking. It can be done until the expiry."""
    place = duties.lock_place(actor, participant)
    auction = place.auction
    if auction.is_hedging:
        raise Conflict("A hedging auction has only those who opted in, and the members that you appoint.")
    if auction.state != State.DRAFT and not auction.is_running:
        raise Conflict("The auction has expired.")
    if place.invited:
        raise Conflict(f"{place.firm} is already invited.")
    if place.is_client:
        arrangements.require_consent(place.firm, auction.segment)
        member = roster.invitees(auction).filter(firm=place.member_id).first()
        if member is None or not (member.mandatory or auction.is_last_look):
            raise Conflict(
                f"A client bids only through a member that must bid, and {place.firm.clears_through} is not."
            )
    duties.decide(actor, place, "invited", invited=True, minimum=0, decision=f"Invited: {reason}")
    if auction.announced_at:
        publishing.invite(auction, only=place)


@transaction.atomic
def waive(*, actor: Person, participant: Participant, minimum: int, reason: str) -> None:
    """Lower a minimum after publication, until the result is accepted."""
    place = duties.lock_place(actor, participant)
    if place.auction.state == State.DRAFT or not place.minimum:
        raise Conflict(f"{place.firm} has no published minimum to waive.")
    if not 0 <= minimum < place.minimum:
        raise Refused(f"Give 0 or more, and less than its minimum of {place.minimum:,}.", field="minimum")
    duties.decide(actor, place, "waived", minimum=minimum, decision=f"Minimum waived down to {minimum:,}: {reason}")
    told = f"Its minimum is now {minimum:,}." if minimum else "It need not bid, and is not graded."
    _follow_up(actor, place, "Requirement waived", f"The clearing house has waived a duty of {place.firm}. {told}")


@transaction.atomic
def suspend(*, actor: Person, participant: Participant, reason: str) -> None:
    """For serious cause. Its bids do not count and it is not graded. A member's clients go with it."""
    place = duties.lock_place(actor, participant)
    if not place.invited or place.suspension:
        raise Conflict(f"{place.firm} is not taking part.")
    duties.decide(actor, place, "suspended", suspension=reason)
    place.auction.participants.filter(firm__clears_through=place.firm, suspension="").update(suspension=WITH_MEMBER)
    _follow_up(actor, place, "Suspended", f"{place.firm} is suspended from this auction. Its bids do not count.")


@transaction.atomic
def reinstate(*, actor: Person, participant: Participant, reason: str) -> None:
    place = duties.lock_place(actor, participant)
    auction = place.auction
    if not place.suspension:
        raise Conflict(f"{place.firm} is not suspended.")
    if place.is_client and auction.participants.get(firm=place.member_id).suspension:
        raise Conflict(f"Reinstate its member, {place.firm.clears_through}, first.")
    if auction.state != State.DRAFT and not auction.is_running:
        raise Conflict("The auction has expired, so it could no longer bid. Reopen the auction first.")
    duties.decide(actor, place, "reinstated", reason, suspension="")
    auction.participants.filter(firm__clears_through=place.firm, suspension=WITH_MEMBER).update(suspension="")
    _follow_up(actor, place, "Reinstated", f"{place.firm} takes part in this auction again. Its bids count.")


def _follow_up(actor: Person, place: Participant, subject: str, body: str) -> None:
    auction = place.auction
    if auction.announced_at:
        concerned = Q(firm__in=(place.firm_id, place.member_id)) | Q(firm__clears_through=place.firm)
        firms = list(roster.invited(auction).filter(concerned).values_list("firm", flat=True))
        roster.tell(auction, subject, body, firms=firms)
        live.changed(*map(live.firm_topic, firms))
    unsealing.rework(auction, actor, f"{subject}: {place.firm}")
