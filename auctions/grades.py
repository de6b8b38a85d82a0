"""What a case's accepted auctions mean for the waterfall."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from auctions.models import DECIDED, Auction
from auctions.rules import hedging
from auctions.rules.auction import Format
from auctions.rules.documents import read_weights
from auctions.rules.quote import Quote, read_quote
from auctions.rules.weights import Weights, combine
from cases.models import Case
from core.rules.document import Node
from core.rules.money import parse


@dataclass(frozen=True)
class Ground:
    """How one member did in one auction. It holds nothing of any other firm, so the member may read it."""

    auction: Auction
    grade: str | None
    weights: Weights
    minimum: int
    missed: int
    won: int
    penalty: int
    residual_claim: int
    quotes: list[Quote]

    @property
    def reason(self) -> str:
        if not self.minimum:
            return "Did not have to bid, so is not graded."
        if self.grade:
            return _GRADES[self.grade]
        counts = f"Had to bid for {self.minimum:,} units, missed {self.missed:,} and won {self.won:,}."
        return f"{counts} {_RULES[self.auction.kind]}"


@dataclass(frozen=True)
class Grades:
    weights: dict[str, dict[str, Weights]]
    """By member and segment."""
    penalties: dict[str, int]
    """By member, from single-unit auctions, before the offset."""
    fines: dict[str, int] = field(default_factory=dict)
    """By member, from two-way and bond auctions. Nothing is set off against these."""
    residual_claims: dict[str, int] = field(default_factory=dict)
    grounds: dict[str, dict[str, list[Ground]]] = field(default_factory=dict)
    """By member and segment, earliest first."""
    open_to_all: frozenset[str] = frozenset()
    """The segments with an accepted auction of the portfolio, in which every member concerned could bid."""


_GRADES = {
    "winner": "Won the auction.",
    "sufficient": "Bid within the sufficient band of the winning bid.",
    "medium": "Bid below the sufficient band, by less than the unit's margin, so is juniorised in proportion.",
    "insufficient": "Bid below the sufficient band by the unit's margin or more, so is juniorised in full.",
    "non_bidder": "Had to bid, and did not.",
}
_RULES = {
    Format.TWO_WAY: "If units stay unsold, the share of the minimum that was missed counts as a non-bidder's.",
    Format.BONDS: "The share missed counts as a non-bidder's; the share priced below the reference is juniorised.",
    Format.HEDGING: "Over the segment's hedging auctions, the share missed is juniorised and the share won seniorised.",
}


def of_case(case: Case, outputs: Mapping[Any, dict[str, Any]] | None = None) -> Grades:
    """`outputs`, by auction id, stand in for stored results, also those of auctions that are not accepted yet."""
    instead = {str(key): output for key, output in (outputs or {}).items()}
    grounds: dict[str, dict[str, list[Ground]]] = defaultdict(lambda: defaultdict(list))
    penalties, fines, claims, open_to_all = Counter[str](), Counter[str](), Counter[str](), set()
    for auction in case.auctions.order_by("created_at", "id"):
        if auction.state not in DECIDED and str(auction.pk) not in instead:
            continue
        for member, ground in _grounds(auction, instead.get(str(auction.pk)), case.currency).items():
            grounds[member][auction.segment].append(ground)
            (penalties if auction.is_single else fines)[member] += ground.penalty
            claims[member] += ground.residual_claim
        if not auction.is_hedging and not _shut_out(auction):
            open_to_all.add(auction.segment)
    weights = {
        member: {segment: _combined(found) for segment, found in segments.items()}
        for member, segments in grounds.items()
    }
    plain_grounds = {member: dict(segments) for member, segments in grounds.items()}
    return Grades(weights, dict(penalties), dict(+fines), dict(+claims), plain_grounds, frozenset(open_to_all))


def _shut_out(auction: Auction) -> bool:
    return auction.participants.filter(mandatory=True).exclude(suspension="").exists()


def _grounds(auction: Auction, output: dict[str, Any] | None, currency: str) -> dict[str, Ground]:
    stored, quotes = auction.results.order_by("id").last(), defaultdict(list)
    for line in stored.input["lines"] if stored and (output is None or auction.state in DECIDED) else []:
        quotes[line["member"]].append(read_quote(line, auction.currency))
    return {
        member: Ground(
            auction,
            each["grade"],
            read_weights(Node(each["exact_weights"])),
            each["minimum"],
            each["missed"],
            each["won"],
            parse(each["penalty"], currency),
            parse(each["residual_claim"], currency),
            quotes[member],
        )
        for member, each in (output or (stored.output if stored else {"members": {}}))["members"].items()
    }


def _combined(grounds: Sequence[Ground]) -> Weights:
    hedges = [each for each in grounds if each.auction.is_hedging and each.minimum]
    pooled = hedging.weights(
        **{name: sum(getattr(each, name) for each in hedges) for name in ("minimum", "missed", "won")}
    )
    return combine([pooled, *(each.weights for each in grounds if not each.auction.is_hedging)])
