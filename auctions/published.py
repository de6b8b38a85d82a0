"""A published unit never changes, and every invitee asks for it within the same few minutes."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Concatenate, ParamSpec, TypeVar
from uuid import UUID

from auctions.models import Auction

More = ParamSpec("More")
Made = TypeVar("Made")
KEPT = 6


def kept(make: Callable[Concatenate[Auction, More], Made]) -> Callable[Concatenate[Auction, More], Made]:
    """Keep, in this process, the last few things made from a published auction's unit. Callers check access."""

    @lru_cache(KEPT)
    def once(auction_id: UUID, /, *args: More.args, **kwargs: More.kwargs) -> Made:
        return make(Auction.objects.get(pk=auction_id), *args, **kwargs)

    @wraps(make)
    def made(auction: Auction, /, *args: More.args, **kwargs: More.kwargs) -> Made:
        return once(auction.pk, *args, **kwargs) if auction.announced_at else make(auction, *args, **kwargs)  # type: ignore[arg-type]

    return made
