"""A bidder's private draft: the cells as typed, encrypted under the auction's key."""

from collections.abc import Sequence

from auctions.models import Auction, DraftBid
from auctions.services import bidding
from core import sealing
from core.errors import Conflict
from members.models import Person

Cells = dict[str, str]


def keep(*, actor: Person, auction: Auction, rows: Sequence[Cells]) -> None:
    bidding.require_bidder(actor, auction)
    if not auction.is_running:
        raise Conflict("Bidding has ended.", code="expired")
    sealed = sealing.seal(auction.key, list(rows), bound_to=_binding(actor, auction), blocks=len(rows))
    DraftBid.objects.update_or_create(auction=auction, person=actor, defaults={"sealed": sealed})


def kept(actor: Person, auction: Auction) -> list[Cells]:
    draft = DraftBid.objects.filter(auction=auction, person=actor).first()
    return sealing.unseal(auction.key, draft.sealed, bound_to=_binding(actor, auction)) if draft else []


def discard(*, actor: Person, auction: Auction) -> None:
    DraftBid.objects.filter(auction=auction, person=actor).delete()


def _binding(actor: Person, auction: Auction) -> list[str]:
    return ["draft", str(auction.pk), str(actor.pk)]
