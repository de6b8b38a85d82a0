"""What goes into an auction's result, and what comes out."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from auctions.rules.clearing import Clearing, Line
from auctions.rules.weights import ONE, Weights
from members.rules.rulebook import Rulebook


class Format(StrEnum):
    SINGLE_UNIT = "single_unit"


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


@dataclass(frozen=True, kw_only=True)
class Auction:
    """`lines` are in order of receipt.

    Prices and `unit_margin` are in `currency`. Contributions and penalties are in the rulebook's currency, of
    which `rate` units buy one of `currency`. `total_contributions` counts the segment's non-participants too.
    """

    rulebook: Rulebook
    currency: str
    unit_margin: int
    total_contributions: int
    participants: tuple[Participant, ...]
    lines: tuple[Line, ...]
    format: Format = Format.SINGLE_UNIT
    units: int = 1
    rate: Fraction = ONE

    @property
    def clearing_currency(self) -> str:
        return self.rulebook.currency


@dataclass(frozen=True, slots=True)
class Outcome:
    """How one participant did. Whoever did not have to bid has no grade, weight or penalty."""

    grade: Grade | None
    weights: Weights
    penalty: int
    best_bid: int | None
    won: int
    missed: int


@dataclass(frozen=True)
class Result:
    auction: Auction
    clearing: Clearing
    members: Mapping[str, Outcome]
    converted_proceeds: int  # in the clearing currency
