"""What a result does to its segment's loss."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from auctions.models import Auction, State
from cases import claim
from core.rules.money import parse, times


@dataclass(frozen=True)
class Effect:
    """The first three are in the auction's currency, the segment's losses in the clearing currency."""

    value: int
    proceeds: int
    loss: int
    sold: int
    segment_before: int | None
    segment_after: int | None


def of(auction: Auction, output: dict[str, Any]) -> Effect:
    """The segment's losses are given only while the result waits to be accepted."""
    case, portfolio, currency = auction.case, auction.portfolio, auction.currency
    sold, proceeds = auction.units - output["unsold"], parse(output["proceeds"], currency)
    share = Fraction(auction.unit_share) * sold
    value = times(portfolio.settlement_value, share)
    if auction.state != State.CLOSED:
        return Effect(value, proceeds, value - proceeds, sold, None, None)
    before = claim.by_segment(claim.items(case)).get(auction.segment, 0)
    held, left = (
        case.convert(times(portfolio.settlement_value, portfolio.held - gone), currency) for gone in (0, share)
    )
    return Effect(
        value, proceeds, value - proceeds, sold, before, before + held - left - case.convert(proceeds, currency)
    )
