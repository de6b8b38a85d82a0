"""A bidder's private draft: the cells as typed, encrypted under the auction's key."""

from dataclasses import dataclass, field

from auctions.models import Auction, DraftBid
from auctions.services import bidding
from core import sealing
from core.errors import Conflict
from members.models import Person

Cells = dict[str, str]


@dataclass(frozen=True)
class Draft:
    rows: list[Cells] = field(default_factory=list)
    client: str = ""
    """The key of the client that the lines are for."""


def keep(*, actor: Person, auction: Auction, draft: Draft) -> None:
    bidding.require_bidder(actor, auction)
    if not auction.is_running:
        raise Conflict("Bidding has ended.", code="expired")
    rows = [*draft.rows, {"client": draft.client}]
    sealed = sealing.seal(auction.key, rows, bound_to=_binding(actor, auction), blocks=len(rows))
    DraftBid.objects.update_or_create(auction=auction, person=actor, defaults={"sealed": sealed})


def kept(actor: Person, auction: Auction) -> Draft:
    draft = DraftBid.objects.filter(auction=auction, person=actor).first()
    rows = sealing.unseal(auction.key, draft.sealed, bound_to=_binding(actor, auction)) if draft else []
    return Draft(rows[:-1], rows[-1]["client"]) if rows and "client" in rows[-1] else Draft(rows)


def discard(*, actor: Person, auction: Auction) -> None:
    DraftBid.objects.filter(auction=auction, person=actor).delete()


def _binding(actor: Person, auction: Auction) -> list[str]:
    return ["draft", str(auction.pk), str(actor.pk)]
