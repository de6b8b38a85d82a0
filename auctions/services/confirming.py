"""A firm can require two of its bidders for each bid. The bid is received when the second confirms it."""

from collections.abc import Sequence
from dataclasses import asdict
from datetime import datetime

from django.db import transaction

from auctions import roster
from auctions.models import Auction, Bid, PendingBid
from auctions.rules.quote import Quote
from auctions.services import bidding
from core import live, notices, sealing
from core.errors import Conflict, Forbidden, NotFound
from core.locks import lock
from core.models import House
from dmc import walls
from members.models import Firm, Person


def submit(
    *,
    actor: Person,
    auction: Auction,
    quotes: Sequence[Quote],
    key: str,
    received_at: datetime,
    client: Firm | None = None,
    seen_terms: int | None = None,
) -> Bid | PendingBid:
    """Place the bid, or hold it for a colleague if the actor's firm wants that."""
    if actor.firm and actor.firm.bids_need_second_person:
        return _hold(actor, actor.firm, auction, quotes, key, client)
    return bidding.place(
        actor=actor,
        auction=auction,
        quotes=quotes,
        key=key,
        received_at=received_at,
        client=client,
        seen_terms=seen_terms,
    )


def confirm(*, actor: Person, pending: PendingBid, received_at: datetime) -> Bid:
    _require_colleague(actor, pending)
    if actor.pk == pending.entered_by_id:
        raise Forbidden("You entered this bid, so another bidder of your firm must confirm it.")
    return bidding.place(
        actor=actor,
        auction=pending.auction,
        quotes=quotes_of(pending),
        key=pending.idempotency_key,
        received_at=received_at,
        client=pending.client,
        seen_terms=pending.terms_number,
        confirms=pending,
    )


@transaction.atomic
def discard(*, actor: Person, pending: PendingBid) -> None:
    _require_colleague(actor, pending)
    bidding.require_bidder(actor, lock(pending.auction))
    if not PendingBid.objects.filter(pk=pending.pk, bid=None).update(discarded=True):
        raise Conflict("This bid is already confirmed, and irrevocable.", code="irrevocable")
    live.changed(live.firm_topic(pending.firm_id))


def quotes_of(pending: PendingBid) -> list[Quote]:
    return [Quote(**line) for line in sealing.unseal(pending.auction.key, pending.sealed, bound_to=_binding(pending))]


def _require_colleague(actor: Person, pending: PendingBid) -> None:
    if actor.firm_id != pending.firm_id:
        raise NotFound


def _binding(pending: PendingBid) -> list[str]:
    return ["pending", str(pending.auction_id), str(pending.firm_id), str(pending.pk)]


@transaction.atomic
def _hold(
    actor: Person, firm: Firm, auction: Auction, quotes: Sequence[Quote], key: str, client: Firm | None
) -> Bid | PendingBid:
    bidding.check_key(key)
    bidder, auction = bidding.require_bidder(actor, auction, client), lock(auction)
    if earlier := auction.pending_bids.filter(firm=firm, idempotency_key=key).first():
        if earlier.client_id != bidder.client_id or quotes_of(earlier) != list(quotes):
            raise Conflict("This key was used for a different bid.", code="key_reused")
        return earlier.bid or earlier
    bidding.check(quotes, bidding.limits_now(auction, bidder))
    if not auction.is_running:
        raise Conflict("Bidding has ended. No bid was placed.", code="expired")
    walls.admit_bidder(actor, auction.case)
    pending = PendingBid(
        auction=auction,
        firm=firm,
        client=bidder.client,
        entered_by=actor,
        idempotency_key=key,
        terms_number=auction.terms_number,
    )
    lines = [asdict(quote) for quote in quotes]
    pending.sealed = sealing.seal(auction.key, lines, bound_to=_binding(pending), blocks=len(lines))
    pending.save(force_insert=True)
    book = auction.case.book
    notices.send(
        [each for each in roster.off_committee(auction, [firm.pk]) if each != actor and each.bids_in(auction.segment)],
        book=book,
        subject=f"A bid needs your confirmation: {auction.title}",
        body=f"{actor.name} has entered a bid. It counts only if another bidder of your firm confirms it by "
        f"{House.get().local(auction.expires_at)}.",
        link=roster.address(auction),
    )
    live.changed(live.firm_topic(firm.pk))
    return pending
