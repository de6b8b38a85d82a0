"""Partial tear-up of one contract (Clearing Conditions 7.5.4.1)."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from core.rules.money import decimals
from recovery.rules.prices import TEAR_UP, first_price
from recovery.rules.sharing import Place, share_out


@dataclass(frozen=True)
class TearUp:
    currency: str
    remaining: int
    """The defaulter's position, positive if long."""
    prices: Mapping[str, Fraction]
    positions: Mapping[Place, int]


@dataclass(frozen=True)
class Outcome:
    price: Fraction
    price_source: str
    terminated: Mapping[Place, int]
    uncovered: int


def tear_up(given: TearUp) -> Outcome:
    """Only opposite positions count: one account's long does not shield another's short."""
    source, price = first_price(given.prices, TEAR_UP)
    opposite = {place: abs(held) for place, held in given.positions.items() if held * given.remaining < 0}
    covered = min(abs(given.remaining), sum(opposite.values()))
    return Outcome(price, source, share_out(covered, opposite), abs(given.remaining) - covered)


def cash(position: Fraction | int, *, price: Fraction, margined: Fraction, multiplier: Fraction, currency: str) -> int:
    """What the holder of a position gets when it ends: its worth, less what variation margin has already paid."""
    return round(position * multiplier * (price - margined) * 10 ** decimals(currency))
