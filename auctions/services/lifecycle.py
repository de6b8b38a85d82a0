"""An auction moves on when its times come. Each step can be prompted any number of times, by anyone."""

import logging
from datetime import datetime, timedelta
from typing import Any

from django.db import transaction
from django.db.models import Q

from auctions import roster
from auctions.models import SEALED, Auction, Bid, DraftBid, State
from auctions.services import unsealing
from core import audit, clock, live
from core.errors import Conflict
from core.locks import lock
from core.models import House
from core.rules.chain import iso
from members.access import require_officer
from members.models import Person
from operations import heartbeat

logger = logging.getLogger(__name__)

# After expiry, bids stamped in time may still be queued, here or in another process. Unsealing waits for the
# grace, and then for as long as such bids keep being stored.
GRACE = timedelta(seconds=2)
QUIET = timedelta(seconds=2)


def public_state(auction: Auction) -> dict[str, Any]:
    """What the auction's socket says."""
    return {"state": str(auction.state), "version": auction.version, "expires_at": iso(auction.expires_at)}


def move(auction: Auction, state: State) -> None:
    """Save a locked auction in a new state, and tell its open pages."""
    auction.state, auction.version = state, auction.version + 1
    auction.save()
    live.changed(auction.topic, **public_state(auction))
    firms = roster.invited(auction).values_list("firm", flat=True) if auction.announced_at else []
    live.changed(live.STAFF, *map(live.firm_topic, firms))


def advance_all() -> None:
    now = clock.now()
    due = (
        Q(state=State.ANNOUNCED, commences_at__lte=now)
        | Q(state=State.OPEN, expires_at__lt=now)
        | Q(state=State.ACCEPTED, settles_at__lte=now)
    )
    for auction in Auction.objects.filter(due):
        try:
            advance(auction)
        except Exception:  # one auction's fault must not hold up the others
            logger.exception("Auction %s could not move on.", auction.reference)


def advance(auction: Auction) -> Auction:
    """Take the steps that are due, and return the auction as it then is. Pages do it too, in case no worker runs."""
    if _next_state(auction, clock.now()) is None:
        return auction
    with transaction.atomic():
        auction = lock(auction)
        while state := _next_state(auction, clock.now()):
            move(auction, state)
            _arrive(auction)
    return auction


@transaction.atomic
def cancel(*, actor: Person, auction: Auction, reason: str) -> None:
    """Its bids are released, and stay sealed for good."""
    require_officer(actor)
    auction = lock(auction)
    if auction.state not in (State.DRAFT, *SEALED) or auction.is_closing:
        raise Conflict("An auction can be cancelled only before its expiry.")
    move(auction, State.CANCELLED)
    anchor(auction, actor, "auction.cancelled", reason=reason)
    if auction.announced_at:
        roster.tell(auction, "Cancelled", "The auction is cancelled. Any bid is released. Delete the portfolio data.")


def anchor(auction: Auction, actor: Person | None, action: str, **detail: object) -> None:
    """Audit a step, and put the auction's latest hash into its case's chain."""
    entry = audit.record(auction.chain, actor, action, **detail)
    audit.record(auction.case.chain, actor, action, auction=auction.reference, entries=entry.number, head=entry.hash)


def _next_state(auction: Auction, now: datetime) -> State | None:
    if auction.state == State.ANNOUNCED and auction.commences_at and auction.commences_at <= now:
        return State.OPEN
    if auction.state == State.OPEN and now > auction.expires_at + GRACE and not _bids_may_follow(auction, now):
        return State.CLOSED
    if auction.state == State.ACCEPTED and auction.settles_at <= now:
        return State.SETTLED
    return None


def _bids_may_follow(auction: Auction, now: datetime) -> bool:
    # Any auction's bids count: they share the queue.
    lately = Bid.objects.filter(stored_at__range=(now - QUIET, now), received_at__lte=auction.expires_at)
    return heartbeat.any_in_flight(stamped_by=auction.expires_at) or lately.exists()


def _arrive(auction: Auction) -> None:
    if auction.state == State.OPEN:
        audit.record(auction.chain, None, "auction.opened")
        if auction.takes_bids:
            roster.tell(auction, "Bidding is open", f"Bids are taken until {House.get().local(auction.expires_at)}.")
    elif auction.state == State.CLOSED:
        anchor(auction, None, "auction.unsealed", **unsealing.unseal(auction))
        DraftBid.objects.filter(auction=auction).delete()
        due = House.get().local(auction.accepts_at)
        roster.tell_officers(auction, "Ready to review", f"The bids are unsealed. Accept the result by {due}.")
    else:
        anchor(auction, None, "auction.settled")
        # To all, like the notice of acceptance, so that no mail shows who won.
        roster.tell(auction, "Settlement", "If your firm won, its trades are now established and their price is due.")
