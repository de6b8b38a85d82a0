"""The shares of a contribution that auctions move out of the standard tranche."""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction

from core.errors import Refused

ZERO, ONE = Fraction(0), Fraction(1)


@dataclass(frozen=True, slots=True)
class Weights:
    non_bidder: Fraction = ZERO
    junior: Fraction = ZERO
    senior: Fraction = ZERO

    def __post_init__(self) -> None:
        if min(self.non_bidder, self.junior, self.senior) < 0:
            raise Refused("No weight can be negative.")
        if self.standard < 0:
            raise Refused("The weights non_bidder, junior and senior add up to more than 1.")

    @property
    def standard(self) -> Fraction:
        return ONE - self.non_bidder - self.junior - self.senior


def combine(results: Collection[Weights]) -> Weights:
    """One member's weights over a segment's auctions: the highest of each, the worse tranches served first."""
    non_bidder = max((weights.non_bidder for weights in results), default=ZERO)
    junior = min(max((weights.junior for weights in results), default=ZERO), ONE - non_bidder)
    senior = min(max((weights.senior for weights in results), default=ZERO), ONE - non_bidder - junior)
    return Weights(non_bidder, junior, senior)
