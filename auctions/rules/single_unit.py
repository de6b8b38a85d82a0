"""The single-unit auction: the highest bid takes all, and the others are graded by their distance from it."""

from fractions import Fraction

from auctions.rules.auction import Auction, Grade, Outcome, Participant, Result
from auctions.rules.clearing import Clearing, clear
from auctions.rules.weights import ONE, ZERO, Weights
from core.errors import Refused
from core.rules import money
from members.rules.rulebook import Rulebook


def decide(auction: Auction) -> Result:
    """Clear the auction and grade its participants."""
    check(auction)
    clearing = clear(auction.lines, auction.units)
    best = {line.member: line.bid for line in reversed(clearing.ranking)}
    members = {each.member: _outcome(each, best.get(each.member), clearing, auction) for each in auction.participants}
    return Result(auction, clearing, members)


def check(auction: Auction) -> None:
    """No price is invalid in this format, but every line is for the one unit."""
    if auction.units != 1:
        raise Refused("A single-unit auction has exactly 1 unit.", field="units")
    for index, participant in enumerate(auction.participants):
        if participant.minimum not in (0, 1):
            raise Refused("In a single-unit auction a minimum is 0 or 1.", field=f"participants[{index}].minimum")
    for index, line in enumerate(auction.lines):
        if line.units != 1:
            raise Refused("In a single-unit auction a line is for exactly 1 unit.", field=f"lines[{index}].units")


def junior_weight(*, bid: int, winning: int, margin: int, band: Fraction) -> Fraction:
    """Share of a contribution that a bid juniorises: 0 within the band, 1 a full margin below it."""
    if margin == 0:  # the band and the slope below it have no width
        return ONE if bid < winning else ZERO
    return min(max(Fraction(winning - bid, margin) - band, ZERO), ONE)


def penalty(*, contribution: int, total: int, rulebook: Rulebook) -> int:
    """What a non-bidder owes, before anything that the waterfall takes of its contribution comes off."""
    percent = Fraction(100 * contribution, total) if total else ZERO
    return min(money.times(rulebook.penalty_per_percent, percent), rulebook.penalty_cap)


def _outcome(participant: Participant, bid: int | None, clearing: Clearing, auction: Auction) -> Outcome:
    rulebook = auction.rulebook
    won = sum(fill.units for fill in clearing.fills if fill.member == participant.member)
    if participant.minimum == 0:
        return Outcome(None, Weights(), penalty=0, best_bid=bid, won=won, missed=0)
    if bid is None:
        fine = penalty(contribution=participant.contribution, total=auction.total_contributions, rulebook=rulebook)
        return Outcome(
            Grade.NON_BIDDER, Weights(non_bidder=ONE), penalty=fine, best_bid=None, won=0, missed=1, minimum=1
        )
    winning = clearing.fills[0].price
    junior = junior_weight(bid=bid, winning=winning, margin=auction.unit_margin, band=rulebook.sufficient_band)
    weights = Weights(junior=junior, senior=ONE - junior if rulebook.sufficient_tranche == "senior" else ZERO)
    grade = Grade.WINNER if won else _grade(junior)
    return Outcome(grade, weights, penalty=0, best_bid=bid, won=won, missed=0, minimum=1)


def _grade(junior: Fraction) -> Grade:
    if junior == 0:
        return Grade.SUFFICIENT
    return Grade.INSUFFICIENT if junior == 1 else Grade.MEDIUM
