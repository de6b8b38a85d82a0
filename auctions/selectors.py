"""What each person may see of an auction. What a firm may not see does not exist for it."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from django.db.models import Q, QuerySet

from auctions import sealing
from auctions.models import (
    DECIDED,
    READ_BY_A_BID,
    Arrangement,
    Auction,
    Bid,
    Participant,
    PendingBid,
    Result,
    State,
    Terms,
)
from auctions.rules.quote import Quote, read_quote
from core.errors import NotFound, Refused
from core.prepared import prepared
from core.rules.money import parse
from dmc import walls
from members.access import require_staff
from members.models import Default, Firm, Person

UNSEALED = (State.CLOSED, *DECIDED)


@dataclass(frozen=True)
class SeenBid:
    bid: Bid
    quotes: list[Quote] | None
    """None while it is sealed to this viewer."""


@dataclass(frozen=True)
class Win:
    """Units that pass to a firm, on the unit as it was shown. `bid` is None for units taken up afterwards."""

    bid: Bid | None
    units: int
    price: int
    at: datetime


def auctions(actor: Person) -> QuerySet[Auction]:
    if actor.is_staff:
        return _all()
    if actor.firm is None:
        return _all().none()
    return _invited_to(actor.firm.pk, actor.firm.clears_through_id or actor.firm.pk)


def auction(actor: Person, auction_id: UUID, *, to_bid: bool = False) -> Auction:
    """`to_bid` loads only what a bid reads."""
    if actor.firm:
        found = _one_invited_to(actor.firm.pk, actor.firm.clears_through_id or actor.firm.pk, auction_id, to_bid)
    else:
        found = list(auctions(actor).filter(pk=auction_id))
    if not found:
        raise NotFound
    return found[0]


def _all() -> QuerySet[Auction]:
    return Auction.objects.select_related("case__book", "portfolio", "key")


def _invited_to(firm_id: UUID, member_id: UUID) -> QuerySet[Auction]:
    invited = _all().filter(participants__firm=firm_id, participants__invited=True, announced_at__isnull=False)
    return invited.exclude(case__book__in=Default.objects.filter(firm=member_id).values("book"))


@prepared
def _one_invited_to(firm_id: UUID, member_id: UUID, auction_id: UUID, to_bid: bool) -> QuerySet[Auction]:
    found = _invited_to(firm_id, member_id).filter(pk=auction_id).order_by()
    if to_bid:
        found = found.select_related(None).select_related("case__book", "key")
        return found.only(*READ_BY_A_BID, "case__book__is_drill")
    return found


def terms(auction: Auction, number: int) -> Terms:
    if 0 < number <= auction.terms_number:
        return auction.terms.get(number=number)
    raise NotFound


def participants(actor: Person, auction: Auction) -> QuerySet[Participant]:
    found = auction.participants.select_related("firm__clears_through")
    return found if actor.is_staff else found.filter(firm=actor.firm_id)


def participant(actor: Person, auction: Auction, firm_id: UUID) -> Participant:
    require_staff(actor)
    if found := participants(actor, auction).filter(firm=firm_id).first():
        return found
    raise NotFound


def own_place(actor: Person, auction: Auction) -> Participant:
    if actor.firm_id and (found := participants(actor, auction).filter(invited=True).first()):
        return found
    raise NotFound


def own_client(actor: Person, key: str) -> Firm | None:
    """The client of the actor's firm that a bid names, if it names one."""
    if not key or (actor.firm and key == actor.firm.key):
        return None
    if actor.firm and key.isprintable() and (found := actor.firm.clients.filter(key=key).first()):
        return found
    raise Refused("No client of your firm by that name is invited to this auction.", field="client")


def arrangements(actor: Person) -> QuerySet[Arrangement]:
    found = Arrangement.objects.select_related("firm__clears_through").order_by("firm__name", "group")
    if actor.is_staff:
        return found
    return found.filter(Q(firm=actor.firm) | Q(firm__clears_through=actor.firm)) if actor.firm else found.none()


def bidding_firm(actor: Person, auction: Auction) -> Firm | None:
    """The firm whose bids the actor may read. Whoever has seen the committee's papers in the case reads none."""
    return actor.firm if actor.firm and not walls.sees_papers(actor, auction.case) else None


def bids_of(firm: Firm, auction: Auction) -> QuerySet[Bid]:
    """A member's bids take in its clients', which bind it. A client has only its own."""
    return _bids(auction).filter(Q(firm=firm) | Q(client=firm))


def bids(actor: Person, auction: Auction) -> list[SeenBid]:
    """A firm's own bids with their prices. For staff all bids, with the prices that unsealing has laid open."""
    if not actor.is_staff:
        own = bids_of(firm, auction) if (firm := bidding_firm(actor, auction)) else []
        return [SeenBid(bid, sealing.unseal(auction, bid)) for bid in own]
    opened: dict[str, list[Quote]] = defaultdict(list)
    if unsealed := result(actor, auction):
        for line in unsealed.input["lines"]:
            opened[line["id"].partition("/")[0]].append(read_quote(line, auction.currency))
    return [SeenBid(bid, opened.get(str(bid.pk))) for bid in _bids(auction)]


def own_bid(actor: Person, auction: Auction, bid_id: UUID) -> SeenBid:
    if (firm := bidding_firm(actor, auction)) and (found := bids_of(firm, auction).filter(pk=bid_id).first()):
        return SeenBid(found, sealing.unseal(auction, found))
    raise NotFound


def any_bid(actor: Person, auction: Auction, bid_id: UUID) -> Bid:
    require_staff(actor)
    if found := _bids(auction).filter(pk=bid_id).first():
        return found
    raise NotFound


def pending_bids(actor: Person, auction: Auction) -> QuerySet[PendingBid]:
    found = auction.pending_bids.select_related("entered_by", "client")
    return found.filter(firm=firm) if (firm := bidding_firm(actor, auction)) else found.none()


def pending_bid(actor: Person, auction: Auction, pending_id: UUID) -> PendingBid:
    if found := pending_bids(actor, auction).filter(pk=pending_id).first():
        return found
    raise NotFound


def result(actor: Person, auction: Auction) -> Result | None:
    return auction.results.latest() if actor.is_staff and auction.state in UNSEALED else None


def wins_of(firm: Firm, auction: Auction) -> list[Win] | None:
    """All that a firm learns of a result, and only once it is accepted."""
    if auction.state not in DECIDED:
        return None
    own = {str(bid.pk): bid for bid in bids_of(firm, auction)}
    fills = auction.results.values_list("output__fills", flat=True).latest() if own else []
    won = [
        Win(bid, fill["units"], parse(fill["price"], auction.currency), bid.received_at)
        for fill in fills
        if (bid := own.get(fill["line"].partition("/")[0]))
    ]
    taken = auction.take_ups.filter(firm=firm)
    return won + [Win(None, each.units, each.price, each.at) for each in taken if each.price is not None]


def wins(actor: Person, auction: Auction) -> list[Win] | None:
    firm = bidding_firm(actor, auction) if auction.state in DECIDED else None
    return wins_of(firm, auction) if firm else None


def units_won(actor: Person, auction: Auction) -> int | None:
    won = wins(actor, auction)
    return None if won is None else sum(win.units for win in won)


def may_download(actor: Person, auction: Auction) -> bool:
    if actor.is_staff:
        return True
    return not own_place(actor, auction).suspension if auction.is_running else bool(units_won(actor, auction))


def must_delete(actor: Person, auction: Auction) -> bool:
    return auction.state == State.CANCELLED or units_won(actor, auction) == 0


def _bids(auction: Auction) -> QuerySet[Bid]:
    return auction.bids.select_related("firm", "client", "placed_by", "confirmed_by", "voiding")
