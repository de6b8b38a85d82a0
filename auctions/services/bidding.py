"""Placing a bid. The form and the API both come here."""

import uuid
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.db import transaction
from django.db.models import QuerySet

from auctions import roster, sealing
from auctions.models import READ_BY_A_BID, SEALED, Auction, Bid, PendingBid, RefusedBid, State
from auctions.rules import ladder
from auctions.rules.quote import Quote
from auctions.services import arrangements
from core import audit, live
from core.errors import Conflict, Forbidden, NotFound, Refused
from core.locks import lock
from core.models import House
from core.prepared import insertion, prepared
from core.rules.chain import iso
from dmc import walls
from members.models import Firm, Person

MAX_KEY_LENGTH = 200


@dataclass(frozen=True)
class Bidder:
    """The member that a bid binds, and the client that it is for, if any."""

    member: Firm
    client: Firm | None = None

    @property
    def client_id(self) -> uuid.UUID | None:
        return self.client.pk if self.client else None


def require_bidder(actor: Person, auction: Auction, client: Firm | None = None) -> Bidder:
    """Whom the actor may bid for: its own firm, or `client` of it."""
    if actor.firm is None:
        raise Forbidden("Staff of the clearing house cannot bid.")
    _require_invited(auction, actor.firm, NotFound())
    if not actor.bids_in(auction.segment):
        raise Forbidden(f"You are not a bidder for {auction.segment}. Your firm's manager can give you the role.")
    if client and client != actor.firm:
        stranger = Refused("No client of your firm by that name is invited to this auction.", field="client")
        if client.clears_through_id != actor.firm_id:
            raise stranger
        _require_invited(auction, client, stranger)
    firm = client or actor.firm
    if firm.clears_through is None:
        return Bidder(firm)
    arrangements.require_consent(firm, auction.segment)
    _require_invited(auction, firm.clears_through, Conflict("Your member is not taking part in this auction."))
    return Bidder(firm.clears_through, firm)


def place(
    *,
    actor: Person,
    auction: Auction,
    quotes: Sequence[Quote],
    key: str,
    received_at: datetime,
    client: Firm | None = None,
    seen_terms: int | None = None,
    confirms: PendingBid | None = None,
) -> Bid:
    """Store a bid and return it once it is committed: that is its receipt.

    Whether it is in time follows from `received_at` and the stored window alone. The same key and quotes give
    the same bid again, even after expiry. `seen_terms` is the version of the terms that the bidder had before it.
    """
    check_key(key)
    bidder = require_bidder(actor, auction, client)
    if actor.firm and actor.firm.bids_need_second_person and not confirms:
        raise Conflict("A bid of your firm counts only when a second bidder confirms it.", code="second_person")
    if actor.firm != bidder.member:
        key = f"{actor.firm_id}/{key}"  # a client's keys are its own
    case, seal_key = auction.case, auction.key
    with transaction.atomic():
        auction = lock(auction, only=READ_BY_A_BID)  # a colleague, a retry or the sweep may be here now
        auction.case, auction.key = case, seal_key
        own = _bids_of(auction.pk, bidder.member.pk)
        for bid in own:
            bid.auction = auction
            if bid.idempotency_key == key:
                if bid.client_id != bidder.client_id or sealing.unseal(auction, bid) != list(quotes):
                    raise Conflict("This key was used for a different bid, which stands.", code="key_reused")
                return bid
        if confirms and PendingBid.objects.filter(pk=confirms.pk, discarded=True).exists():
            raise Conflict("A colleague has discarded this bid.", code="discarded")
        check(quotes, limits(auction, own, bidder))
        if auction.state in SEALED and auction.in_window(received_at):
            bid = Bid(
                id=uuid.uuid4(),
                auction=auction,
                firm=bidder.member,
                client=bidder.client,
                placed_by=confirms.entered_by if confirms else actor,
                confirmed_by=actor if confirms else None,
                idempotency_key=key,
                terms_number=min(seen_terms or auction.terms_number, auction.terms_number),
                received_at=received_at,
            )
            _store(actor, bid, quotes)
            if confirms:
                PendingBid.objects.filter(pk=confirms.pk).update(bid=bid)
            return bid
        refusal = _turn_away(actor, bidder.member, auction, received_at)
    raise refusal  # outside the transaction, so that the record of it stays


def check_key(key: str) -> None:
    if not (0 < len(key) <= MAX_KEY_LENGTH and key.isprintable()):
        raise Refused(f"Send a key of 1 to {MAX_KEY_LENGTH} characters, new for each bid.", field="Idempotency-Key")


def limits(auction: Auction, bids: Iterable[Bid], bidder: Bidder) -> ladder.Limits:
    """`bids` are the member's. It and each of its clients may bid for all the units."""
    standing = [bid for bid in bids if bid.client_id == bidder.client_id and not bid.void]
    return ladder.Limits(
        auction.kind,
        auction.units,
        auction.currency,
        auction.max_spread,
        units_bid=sum(bid.units for bid in standing),
        has_block=any(bid.has_block for bid in standing),
    )


def limits_now(auction: Auction, bidder: Bidder) -> ladder.Limits:
    return limits(auction, _bids_of(auction.pk, bidder.member.pk), bidder)


def check(quotes: Sequence[Quote], limits: ladder.Limits) -> None:
    """A line that is already known to be invalid is refused, while there is time to mend it."""
    for fault in ladder.faults(quotes, limits):
        raise fault
    if excess := ladder.excess(quotes, limits):
        if limits.units == 1 and limits.units_bid:
            raise Conflict("Your firm has already bid. That bid stands, and cannot be changed.", code="already_bid")
        if limits.units_bid or limits.has_block:
            raise Conflict(f"{excess} Earlier lines stand.", code="already_bid")
        raise Refused(excess, field="lines")


@prepared
def _bids_of(auction_id: uuid.UUID, member_id: uuid.UUID) -> QuerySet[Bid]:
    return Bid.objects.filter(auction=auction_id, firm=member_id).select_related("voiding")


def _require_invited(auction: Auction, firm: Firm, otherwise: Refused) -> None:
    suspension = roster.suspensions(auction.pk, auction.case.book_id, firm.pk)
    if not auction.announced_at or not suspension:
        raise otherwise
    if suspension[0]:
        raise Forbidden(f"{firm} is suspended from this auction.", code="suspended")


def _store(actor: Person, bid: Bid, quotes: Sequence[Quote]) -> None:
    bid.units, bid.has_block = ladder.divisible_units(quotes), any(quote.all_or_nothing for quote in quotes)
    sealing.seal(bid.auction, bid, quotes)
    entry, statements = audit.begin(bid.auction.chain, actor, "bid.placed", **bid.receipt["statement"])
    bid.position = entry.number
    walls.admit_bidder(actor, bid.auction.case, *statements, insertion(bid))  # one trip, with the lock held
    Bid.voiding.related.set_cached_value(bid, None)  # spares the receipt a query
    firms = [firm for firm in (bid.firm_id, bid.client_id) if firm]
    live.changed(live.STAFF, *map(live.firm_topic, firms))  # never the auction's topic: rivals listen there


def _turn_away(actor: Person, firm: Firm, auction: Auction, stamp: datetime) -> Conflict:
    house = House.get()
    if auction.state == State.CANCELLED:
        return Conflict("The auction is cancelled. No bid was placed.", code="cancelled")
    if auction.commences_at and stamp < auction.commences_at:
        return Conflict(f"Bidding opens at {house.local(auction.commences_at)}. No bid was placed.", code="not_open")
    in_time = auction.in_window(stamp)
    # A script that keeps trying is recorded once, and once more after a reopening.
    earlier = auction.refused_bids.filter(firm=firm, in_time=in_time)
    if reopening := auction.reopenings.order_by("at").last():
        earlier = earlier.filter(received_at__gt=reopening.at)
    if first := not earlier.exists():
        RefusedBid.objects.create(auction=auction, firm=firm, in_time=in_time, received_at=stamp)
        audit.record(auction.chain, actor, "bid.refused", member=firm.key, received_at=iso(stamp), in_time=in_time)
        live.changed(live.STAFF)
    if not in_time:
        return Conflict(
            f"No bid was placed: it arrived at {house.local(stamp, exact=True)}, "
            f"after the expiry at {house.local(auction.expires_at, exact=True)}.",
            code="expired",
        )
    if first:
        body = "A bid arrived in time but could not be stored before the others were unsealed. You can reopen."
        roster.tell_officers(auction, "A timely bid missed the unsealing", body)
    return Conflict(
        "No bid was placed: it arrived in time, but the others were unsealed before it could be stored. "
        "The clearing house has been told.",
        code="missed_unsealing",
    )
