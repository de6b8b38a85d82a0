"""One clearing rule serves every format. Each adds only its own validity and grading."""

from auctions.rules import bonds, hedging, single_unit, two_way
from auctions.rules.auction import Auction, Format, Result

_DECIDE = {
    Format.SINGLE_UNIT: single_unit.decide,
    Format.TWO_WAY: two_way.decide,
    Format.BONDS: bonds.decide,
    Format.HEDGING: hedging.decide,
}


def decide(auction: Auction) -> Result:
    return _DECIDE[auction.format](auction)
