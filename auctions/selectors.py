"""What each person may see of an auction. What a firm may not see does not exist for it."""

from collections import defaultdict
from dataclasses import dataclass
from uuid import UUID

from django.db.models import QuerySet

from auctions import sealing
from auctions.models import DECIDED, SEALED, Auction, Bid, Participant, Result, State
from auctions.rules.quote import Quote
from core.errors import NotFound
from core.rules.money import parse
from members.access import require_staff
from members.models import Default, Person

UNSEALED = (State.CLOSED, *DECIDED)


@dataclass(frozen=True)
class SeenBid:
    bid: Bid
    quotes: list[Quote] | None
    """None while it is sealed to this viewer."""


def auctions(actor: Person) -> QuerySet[Auction]:
    found = Auction.objects.select_related("case__book", "portfolio")
    if actor.is_staff:
        return found
    if actor.firm_id is None:
        return found.none()
    invited = found.filter(participants__firm=actor.firm_id, participants__invited=True, announced_at__isnull=False)
    return invited.exclude(case__book__in=Default.objects.filter(firm=actor.firm_id).values("book"))


def auction(actor: Person, auction_id: UUID) -> Auction:
    if found := auctions(actor).filter(pk=auction_id).first():
        return found
    raise NotFound


def participants(actor: Person, auction: Auction) -> QuerySet[Participant]:
    found = auction.participants.select_related("firm")
    return found if actor.is_staff else found.filter(firm=actor.firm_id)


def participant(actor: Person, auction: Auction, firm_id: UUID) -> Participant:
    require_staff(actor)
    if found := participants(actor, auction).filter(firm=firm_id).first():
        return found
    raise NotFound


def bids(actor: Person, auction: Auction) -> list[SeenBid]:
    """A firm's own bids with their prices. For staff all bids, with the prices that unsealing has laid open."""
    found = auction.bids.select_related("firm", "placed_by")
    if not actor.is_staff:
        return [SeenBid(bid, sealing.unseal(auction, bid)) for bid in found.filter(firm=actor.firm_id)]
    opened: dict[str, list[Quote]] = defaultdict(list)
    if unsealed := result(actor, auction):
        for line in unsealed.input["lines"]:
            opened[line["id"].partition("/")[0]].append(Quote(line["units"], parse(line["bid"], auction.currency)))
    return [SeenBid(bid, opened.get(str(bid.pk))) for bid in found]


def own_bid(actor: Person, auction: Auction, bid_id: UUID) -> SeenBid:
    if actor.firm_id:
        for seen in bids(actor, auction):
            if seen.bid.pk == bid_id:
                return seen
    raise NotFound


def result(actor: Person, auction: Auction) -> Result | None:
    return auction.results.latest() if actor.is_staff and auction.state in UNSEALED else None


def units_won(actor: Person, auction: Auction) -> int | None:
    """All that a firm learns of a result, and only once it is accepted."""
    if actor.firm is None or auction.state not in DECIDED:
        return None
    return sum(fill["units"] for fill in auction.results.latest().output["fills"] if fill["member"] == actor.firm.key)


def may_download(actor: Person, auction: Auction) -> bool:
    return actor.is_staff or (auction.state in SEALED and not auction.is_closing) or bool(units_won(actor, auction))
