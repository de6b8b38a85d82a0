"""The two-way auction of many units: missing a minimum costs something only if units stay unsold."""

from fractions import Fraction

from auctions.rules.auction import Auction, Result
from auctions.rules.clearing import clear
from auctions.rules.tally import Tally, screen, tallies
from auctions.rules.weights import Weights
from core.rules import money
from core.rules.split import split
from members.rules.rulebook import Rulebook


def decide(auction: Auction) -> Result:
    valid, invalid = screen(auction, auction.max_spread)
    clearing = clear(valid, auction.units, auction.side)
    counted = {tally.participant.member: tally for tally in tallies(auction, valid, clearing)}
    if not clearing.unsold:
        members = {member: tally.outcome(Weights()) for member, tally in counted.items()}
    else:
        claims = _claims(auction.residual_loss, counted)
        members = {
            member: tally.outcome(
                Weights(non_bidder=tally.of_minimum(tally.missed)),
                penalty=0 if claims[member] else fine(tally.missed, units=auction.units, rulebook=auction.rulebook),
                residual_claim=claims[member],
            )
            for member, tally in counted.items()
        }
    return Result(auction, clearing, members, invalid, max_spread=auction.max_spread)


def fine(missed: int, *, units: int, rulebook: Rulebook) -> int:
    return min(money.times(rulebook.penalty_per_percent, Fraction(100 * missed, units)), rulebook.penalty_cap)


def _claims(loss: int, counted: dict[str, Tally]) -> dict[str, int]:
    """The loss on unsold units, split by the units that each missed and did not take up afterwards."""
    still_missed = {member: max(tally.missed - tally.participant.taken_up, 0) for member, tally in counted.items()}
    return split(loss if any(still_missed.values()) else 0, still_missed)
