"""What a bid, or none, would cost one firm: the auction's rules and the waterfall, on that firm's own assumptions."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, floor

from auctions.rules.auction import Auction, Format, Outcome, Participant
from auctions.rules.clearing import Line
from auctions.rules.formats import decide
from auctions.rules.weights import Weights
from core.rules.money import times
from waterfall.rules.allocation import Charge, allocate
from waterfall.rules.inputs import Ccp, Defaulter, Member, Segment, Waterfall

_OWN, _OTHERS = "own", "others"
_HERE, _ELSEWHERE = "here", "elsewhere"


@dataclass(frozen=True, kw_only=True)
class Known:
    """All that the firm knows for a fact. `terms` is the auction without participants or lines."""

    terms: Auction
    minimum: int
    held: int
    held_elsewhere: int
    required: int
    required_elsewhere: int
    assessed: int


@dataclass(frozen=True, kw_only=True)
class Assumed:
    """The other members count as one. `loss` is what reaches the members, after the defaulter and the CCP's skin."""

    winning_price: int
    loss: int
    others: int
    others_elsewhere: int = 0
    others_non_bidding: Fraction = Fraction(0)
    others_juniorised: Fraction = Fraction(0)
    others_units: int
    residual_loss: int = 0


@dataclass(frozen=True, slots=True)
class Cost:
    label: str
    price: int | None
    outcome: Outcome
    charge: Charge


def compare(known: Known, assumed: Assumed, *, price: int | None, units: int) -> list[Cost]:
    """The firm's own bid if it gives one, the prices at which its grade changes, and no bid."""
    terms, winning = known.terms, assumed.winning_price
    prices = [] if price is None else [("Your bid", price)]
    if terms.format is Format.SINGLE_UNIT:
        band = terms.unit_margin * terms.rulebook.sufficient_band
        prices += [
            ("The lowest sufficient bid", winning - floor(band)),
            ("Half juniorised", winning - floor(band) - terms.unit_margin // 2),
            ("An insufficient bid", winning - ceil(band) - max(terms.unit_margin, 1)),
        ]
    elif terms.format is Format.BONDS:
        edge = winning - times(terms.risk_parameter, terms.rulebook.reference_band)
        prices += [("At the reference price", edge), ("Below the reference price", edge - 1)]
    else:
        prices += [("A valid bid that wins", winning + 1), ("A valid bid that loses", winning - 1)]
    return [
        *(cost(known, assumed, label, each, units) for label, each in prices),
        cost(known, assumed, "No bid", None, 0),
    ]


def cost(known: Known, assumed: Assumed, label: str, price: int | None, units: int) -> Cost:
    outcome = _graded(known, assumed, price, units)
    offsets = known.terms.format is Format.SINGLE_UNIT
    own = Member(
        _OWN,
        {_HERE: known.held, _ELSEWHERE: known.held_elsewhere},
        {_HERE: outcome.weights},
        required={_HERE: known.required, _ELSEWHERE: known.required_elsewhere},
        assessed=known.assessed,
        penalty=outcome.penalty if offsets else 0,
        fine=0 if offsets else outcome.penalty,
        residual_claim=outcome.residual_claim,
    )
    weights = Weights(assumed.others_non_bidding, assumed.others_juniorised)
    others = Member(_OTHERS, {_HERE: assumed.others, _ELSEWHERE: assumed.others_elsewhere}, {_HERE: weights})
    waterfall = Waterfall(
        rulebook=known.terms.rulebook,
        segments=(Segment(_HERE, assumed.loss), Segment(_ELSEWHERE)),
        defaulter=Defaulter(),
        ccp=Ccp(),
        members=(own, others),
    )
    return Cost(label, price, outcome, allocate(waterfall).members[_OWN])


def _graded(known: Known, assumed: Assumed, price: int | None, units: int) -> Outcome:
    def line(member: str, count: int, bid: int) -> Line:
        # Without a spread a two-way line is always valid, and the same on either side, so the side stays out of it.
        return Line(member, member, count, bid, bid if known.terms.format.is_two_sided else None)

    lines = [line(_OTHERS, assumed.others_units, assumed.winning_price)] if assumed.others_units else []
    lines += [] if price is None else [line(_OWN, units, price)]
    auction = replace(
        known.terms,
        participants=(Participant(_OWN, known.minimum, known.held), Participant(_OTHERS, 0, assumed.others)),
        total_contributions=known.held + assumed.others,
        residual_loss=assumed.residual_loss,
        lines=tuple(lines),
    )
    return decide(auction).members[_OWN]
