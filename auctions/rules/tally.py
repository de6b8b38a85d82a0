"""What the formats of many units share: which lines are valid, and each participant's units."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from auctions.rules.auction import Auction, Outcome, Participant
from auctions.rules.clearing import Clearing, Line
from auctions.rules.weights import ZERO, Weights

CROSSED, SPREAD = "crossed", "spread"


@dataclass(frozen=True, slots=True)
class Tally:
    participant: Participant
    covered: int
    won: int
    best_bid: int | None

    @property
    def missed(self) -> int:
        return max(self.participant.minimum - self.covered, 0)

    def of_minimum(self, units: int) -> Fraction:
        return Fraction(units, self.participant.minimum) if self.participant.minimum else ZERO

    def outcome(self, weights: Weights, *, penalty: int = 0, residual_claim: int = 0) -> Outcome:
        minimum = self.participant.minimum
        return Outcome(None, weights, penalty, self.best_bid, self.won, self.missed, minimum, residual_claim)


def screen(auction: Auction, max_spread: int) -> tuple[list[Line], tuple[tuple[str, str], ...]]:
    """The valid two-sided lines, and the ids of the others with their reasons. Both keep the order of receipt."""
    valid, invalid = [], []
    for line in auction.lines:
        spread = (line.ask or 0) - line.bid
        if spread < 0:
            invalid.append((line.id, CROSSED))
        elif spread <= max_spread or line.id in auction.spread_waived:
            valid.append(line)
        else:
            invalid.append((line.id, SPREAD))
    return valid, tuple(invalid)


def tallies(auction: Auction, valid: Iterable[Line], clearing: Clearing) -> Iterator[Tally]:
    covered = {each.member: 0 for each in auction.participants}
    won, best = dict(covered), dict[str, int]()
    for line in valid:
        member = line.member
        covered[member] += line.units
        if member not in best or line.bid > best[member]:
            best[member] = line.bid
    for line, units in zip(clearing.ranking, clearing.won, strict=False):
        won[line.member] += units
    for each in auction.participants:
        yield Tally(each, covered[each.member], won[each.member], best.get(each.member))
