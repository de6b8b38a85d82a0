"""What goes into an auction's result, and what comes out."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from auctions.rules.clearing import Clearing, Line, Side
from auctions.rules.weights import ONE, Weights
from core.rules import money
from members.rules.rulebook import Rulebook


class Format(StrEnum):
    SINGLE_UNIT = "single_unit"
    TWO_WAY = "two_way"
    BONDS = "bonds"
    HEDGING = "hedging"

    @property
    def is_two_sided(self) -> bool:
        """Each line has a bid and an ask, and bidders do not know the side."""
        return self in (Format.TWO_WAY, Format.HEDGING)

    @property
    def label(self) -> str:
        return {
            Format.SINGLE_UNIT: "Single unit, pay as bid",
            Format.TWO_WAY: "Two-way, many units, pay as bid",
            Format.BONDS: "Bonds, many units, pay as bid",
            Format.HEDGING: "Hedging, two-way, many units, pay as bid",
        }[self]


class Grade(StrEnum):
    WINNER = "winner"
    SUFFICIENT = "sufficient"
    MEDIUM = "medium"
    INSUFFICIENT = "insufficient"
    NON_BIDDER = "non_bidder"


@dataclass(frozen=True, slots=True)
class Participant:
    """`contribution` is what the member holds in the auction's segment, in the clearing currency."""

    member: str
    minimum: int
    contribution: int = 0
    taken_up: int = 0


@dataclass(frozen=True, kw_only=True)
class Auction:
    """`lines` are in order of receipt.

    Prices and `unit_margin` are in `currency`. Contributions and penalties are in the rulebook's currency, of
    which `rate` units buy one of `currency`. `total_contributions` counts the segment's non-participants too.
    `residual_loss`, the loss on unsold units, is in the rulebook's currency. `spread_waived` has the ids of lines
    that count however wide they are.
    """

    rulebook: Rulebook
    currency: str
    unit_margin: int = 0
    total_contributions: int = 0
    participants: tuple[Participant, ...]
    lines: tuple[Line, ...]
    format: Format = Format.SINGLE_UNIT
    units: int = 1
    rate: Fraction = ONE
    side: Side = Side.SELL
    max_spread: int = 0
    distance: int = 0
    risk_parameter: int = 0
    residual_loss: int = 0
    spread_waived: frozenset[str] = frozenset()

    @property
    def clearing_currency(self) -> str:
        return self.rulebook.currency

    def convert(self, amount: int) -> int:
        return money.convert(amount, source=self.currency, target=self.clearing_currency, rate=self.rate)


@dataclass(frozen=True, slots=True)
class Outcome:
    """How one participant did. Whoever did not have to bid has no weight or penalty. Only one format grades."""

    grade: Grade | None
    weights: Weights
    penalty: int
    best_bid: int | None
    won: int
    missed: int
    minimum: int = 0
    residual_claim: int = 0


@dataclass(frozen=True)
class Result:
    auction: Auction
    clearing: Clearing
    members: Mapping[str, Outcome]
    invalid: tuple[tuple[str, str], ...] = ()
    """Line ids with their reasons, in order of receipt."""
    max_spread: int | None = None
    reference_price: int | None = None

    @property
    def converted_proceeds(self) -> int:
        return self.auction.convert(self.clearing.proceeds)
