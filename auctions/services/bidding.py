"""Placing a bid. The form and the API both come here."""

import uuid
from collections.abc import Sequence
from datetime import datetime

from django.db import transaction

from auctions import roster, sealing
from auctions.models import SEALED, Auction, Bid, RefusedBid, State
from auctions.rules.quote import Quote
from core import audit, live, notices
from core.errors import Conflict, Forbidden, NotFound, Refused
from core.locks import lock
from core.models import House
from core.rules.chain import iso
from members import audience
from members.models import Firm, Person, Role

MAX_KEY_LENGTH = 200


def require_bidder(actor: Person, auction: Auction) -> Firm:
    """The firm that the actor may bid for."""
    if actor.firm is None:
        raise Forbidden("Staff of the clearing house cannot bid.")
    if not auction.announced_at or not roster.invitees(auction).filter(firm=actor.firm).exists():
        raise NotFound
    if not actor.bids_in(auction.segment):
        raise Forbidden(f"You are not a bidder for {auction.segment}. Your firm's manager can give you the role.")
    return actor.firm


def place(*, actor: Person, auction: Auction, quotes: Sequence[Quote], key: str, received_at: datetime) -> Bid:
    """Store a bid and return it once it is committed: that is its receipt.

    Whether it is in time follows from `received_at` and the stored window alone. The same key and quotes give
    the same bid again, even after expiry.
    """
    if not (0 < len(key) <= MAX_KEY_LENGTH and key.isprintable()):
        raise Refused(f"Send a key of 1 to {MAX_KEY_LENGTH} characters, new for each bid.", field="Idempotency-Key")
    firm = require_bidder(actor, auction)
    with transaction.atomic():
        auction = lock(auction)  # a colleague, a retry or the sweep may be here at this moment
        own = list(auction.bids.filter(firm=firm))
        for bid in own:
            if bid.idempotency_key == key:
                if sealing.unseal(auction, bid) != list(quotes):
                    raise Conflict("This key was used for a different bid, which stands.", code="key_reused")
                return bid
        _check(auction, quotes, own)
        if auction.state in SEALED and auction.in_window(received_at):
            return _store(actor, firm, auction, quotes, key, received_at)
        refusal = _turn_away(actor, firm, auction, received_at)
    raise refusal  # outside the transaction, so that the record of it stays


def _check(auction: Auction, quotes: Sequence[Quote], own: Sequence[Bid]) -> None:
    if len(quotes) != 1:
        raise Refused("A bid in a single-unit auction has exactly one line.", field="lines")
    if quotes[0].units != 1:
        raise Refused("This auction has one unit, so a line is for 1 unit.", field="lines[0].units")
    if own:
        raise Conflict("Your firm has already bid. That bid stands, and cannot be changed.", code="already_bid")


def _store(actor: Person, firm: Firm, auction: Auction, quotes: Sequence[Quote], key: str, stamp: datetime) -> Bid:
    bid = Bid(
        id=uuid.uuid4(),
        auction=auction,
        firm=firm,
        placed_by=actor,
        idempotency_key=key,
        terms_number=auction.terms.count(),
        received_at=stamp,
    )
    sealing.seal(auction, bid, quotes)
    entry = audit.record(auction.chain, actor, "bid.placed", **bid.receipt["statement"])
    bid.position = entry.number
    bid.save()
    live.changed(live.STAFF, live.firm_topic(firm.pk))  # never the auction's topic: rivals listen there
    return bid


def _turn_away(actor: Person, firm: Firm, auction: Auction, stamp: datetime) -> Conflict:
    house = House.get()
    if auction.state == State.CANCELLED:
        return Conflict("The auction is cancelled. No bid was placed.", code="cancelled")
    if auction.commences_at and stamp < auction.commences_at:
        return Conflict(f"Bidding opens at {house.local(auction.commences_at)}. No bid was placed.", code="not_open")
    in_time = auction.in_window(stamp)
    # A script that keeps trying is recorded once.
    _, first = RefusedBid.objects.get_or_create(
        auction=auction, firm=firm, in_time=in_time, defaults={"received_at": stamp}
    )
    if first:
        audit.record(auction.chain, actor, "bid.refused", member=firm.key, received_at=iso(stamp), in_time=in_time)
        live.changed(live.STAFF)
    if not in_time:
        return Conflict(
            f"No bid was placed: it arrived at {house.local(stamp, exact=True)}, "
            f"after the expiry at {house.local(auction.expires_at, exact=True)}.",
            code="expired",
        )
    if first:
        notices.send(
            audience.staff(Role.OFFICER),
            book=auction.case.book,
            subject=f"A timely bid missed the unsealing: {auction.title}",
            body="A bid arrived in time but could not be stored before the others were unsealed.",
            link=roster.address(auction),
        )
    return Conflict(
        "No bid was placed: it arrived in time, but the others were unsealed before it could be stored. "
        "The clearing house has been told.",
        code="missed_unsealing",
    )
