"""The auction of a bond cluster: one-way, with units priced below a reference price juniorised."""

from collections import Counter
from fractions import Fraction

from auctions.rules.auction import Auction, Result
from auctions.rules.clearing import clear
from auctions.rules.tally import tallies
from auctions.rules.weights import Weights
from core.rules import money
from members.rules.rulebook import Rulebook


def decide(auction: Auction) -> Result:
    rulebook, clearing = auction.rulebook, clear(auction.lines, auction.units)
    reference, below = None, Counter[str]()
    if clearing.worst_price is not None:
        reference = clearing.worst_price - money.times(auction.risk_parameter, rulebook.reference_band)
        for line in auction.lines:
            if line.bid < reference:
                below[line.member] += line.units
    members = {}
    for tally in tallies(auction, auction.lines, clearing):
        member, minimum, missed = tally.participant.member, tally.participant.minimum, tally.missed
        # Only a member's best `minimum` units are judged, so bidding for more never costs it anything.
        poor = min(tally.covered, minimum) - min(tally.covered - below[member], minimum)
        margin = auction.convert(missed * auction.unit_margin)
        members[member] = tally.outcome(
            Weights(non_bidder=tally.of_minimum(missed), junior=tally.of_minimum(poor)),
            penalty=penalty(missed, units=auction.units, their_margin=margin, rulebook=rulebook),
        )
    return Result(auction, clearing, members, reference_price=reference)


def penalty(missed: int, *, units: int, their_margin: int, rulebook: Rulebook) -> int:
    """`their_margin` is that of the missed units, in the clearing currency."""
    return min(money.times(rulebook.penalty_cap, Fraction(missed, units)), their_margin)
