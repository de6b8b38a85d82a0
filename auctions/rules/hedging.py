"""The hedging auction: the bids themselves set the maximum spread, and winning seniorises."""

from collections.abc import Sequence
from fractions import Fraction

from auctions.rules.auction import Auction, Result
from auctions.rules.clearing import Clearing, Line, Side, clear
from auctions.rules.tally import screen, tallies
from auctions.rules.weights import ONE, Weights


def decide(auction: Auction) -> Result:
    widest = max_spread(auction)
    valid, invalid = screen(auction, widest)
    [clearing] = _cleared(valid, auction.units, auction.side)
    members = {
        tally.participant.member: tally.outcome(
            weights(minimum=tally.participant.minimum, missed=tally.missed, won=tally.won)
        )
        for tally in tallies(auction, valid, clearing)
    }
    return Result(auction, clearing, members, invalid, max_spread=widest)


def max_spread(auction: Auction) -> int:
    """The Maximum Hedging Spread Value. It is never below the distance, so a line that narrow is always valid."""
    uncrossed = [line for line in auction.lines if (line.ask or 0) >= line.bid]
    bid, ask = (clearing.worst_price or 0 for clearing in _cleared(uncrossed, auction.units, Side.SELL, Side.BUY))
    return max(ask - bid, 0) + auction.distance


def weights(*, minimum: int, missed: int, won: int) -> Weights:
    """For one auction, or for the sums over a segment's hedging auctions."""
    if not minimum:
        return Weights()
    junior = Fraction(missed, minimum)
    return Weights(junior=junior, senior=min(Fraction(won, minimum), ONE - junior))


def _cleared(lines: Sequence[Line], units: int, *sides: Side) -> list[Clearing]:
    blocks = [line for line in lines if line.all_or_nothing]
    divisible = [line for line in lines if not line.all_or_nothing] if blocks else lines
    return [clear(divisible, units, side, blocks=blocks) for side in sides]
