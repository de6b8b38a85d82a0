"""The hedging auction: the bids themselves set the maximum spread, and winning seniorises."""

from fractions import Fraction

from auctions.rules.auction import Auction, Result
from auctions.rules.clearing import Side, fill, rank
from auctions.rules.tally import screen, tallies
from auctions.rules.weights import ONE, Weights


def decide(auction: Auction) -> Result:
    units, side = auction.units, Side(auction.side)
    uncrossed = [line for line in auction.lines if (line.ask or 0) >= line.bid]
    blocks = [line for line in uncrossed if line.all_or_nothing]
    divisible = [line for line in uncrossed if not line.all_or_nothing] if blocks else uncrossed
    ranked = {each: (rank(divisible, each), rank(blocks, each)) for each in Side}
    bid, ask = (fill(ranked[each][0], units, each, ranked[each][1]).worst_price or 0 for each in (Side.SELL, Side.BUY))
    widest = max_spread(worst_bid=bid, worst_ask=ask, distance=auction.distance)
    valid, invalid = screen(auction, widest)
    dropped = {line for line, _ in invalid}
    # Dropping lines leaves the others in order, so the true side needs no second sort.
    lines, whole = (tuple([line for line in each if line.id not in dropped]) for each in ranked[side])
    clearing = fill(lines, units, side, whole)
    members = {
        tally.participant.member: tally.outcome(
            weights(minimum=tally.participant.minimum, missed=tally.missed, won=tally.won)
        )
        for tally in tallies(auction, valid, clearing)
    }
    return Result(auction, clearing, members, invalid, max_spread=widest)


def max_spread(*, worst_bid: int, worst_ask: int, distance: int) -> int:
    """The Maximum Hedging Spread Value. It is never below the distance, so a line that narrow is always valid."""
    return max(worst_ask - worst_bid, 0) + distance


def weights(*, minimum: int, missed: int, won: int) -> Weights:
    """For one auction, or for the sums over a segment's hedging auctions."""
    if not minimum:
        return Weights()
    junior = Fraction(missed, minimum)
    return Weights(junior=junior, senior=min(Fraction(won, minimum), ONE - junior))
