"""The clearing rule of every format: best price first, equal prices to the line received first."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from operator import attrgetter


class Side(StrEnum):
    """What the clearing house does with the unit that bidders were shown."""

    SELL = "sell"
    BUY = "buy"

    @property
    def sign(self) -> int:
        """Turns a price into proceeds."""
        return 1 if self is Side.SELL else -1


@dataclass(frozen=True, slots=True)
class Line:
    """Part of a bid. Prices are money per unit: the bidder would pay `bid` to buy, and be paid `ask` to sell."""

    id: str
    member: str
    units: int
    bid: int
    ask: int | None = None
    all_or_nothing: bool = False


@dataclass(frozen=True, slots=True)
class Fill:
    line: str
    member: str
    units: int
    price: int


@dataclass(frozen=True)
class Clearing:
    """`ranking` is best first, and `won` has the units that its first lines won. `proceeds` is what the CCP gets.

    An all-or-nothing line ranks first if it won, and otherwise after all other lines.
    """

    ranking: tuple[Line, ...]
    won: tuple[int, ...]
    unsold: int
    proceeds: int
    side: Side = Side.SELL

    @cached_property
    def fills(self) -> tuple[Fill, ...]:
        winners, price = zip(self.ranking, self.won, strict=False), price_on(self.side)
        return tuple(Fill(line.id, line.member, units, price(line)) for line, units in winners)

    @property
    def worst_price(self) -> int | None:
        """The price of the last line that won."""
        return price_on(self.side)(self.ranking[len(self.won) - 1]) if self.won else None


def price_on(side: Side) -> Callable[[Line], int]:
    return attrgetter("bid" if side is Side.SELL else "ask")


def clear(lines: Iterable[Line], units: int, side: Side = Side.SELL, *, blocks: Iterable[Line] = ()) -> Clearing:
    """Fill `units` from valid `lines`, given in order of receipt. Each trades at its own price.

    The last may be filled in part. The best of the all-or-nothing `blocks` wins instead if the lines cannot fill
    the units, or if its total is strictly better.
    """
    return fill(rank(lines, side), units, side, rank(blocks, side))


def rank(lines: Iterable[Line], side: Side) -> tuple[Line, ...]:
    return tuple(sorted(lines, key=price_on(side), reverse=side is Side.SELL))  # stable: equal prices keep their order


def fill(ranking: tuple[Line, ...], units: int, side: Side, ranked_blocks: tuple[Line, ...]) -> Clearing:
    """`clear`, for lines that are ranked already."""
    price = price_on(side)
    won, unsold, total = [], units, 0
    for line in ranking:
        if not unsold:
            break
        filled = line.units if line.units < unsold else unsold
        won.append(filled)
        unsold -= filled
        total += filled * price(line)
    proceeds = side.sign * total
    if ranked_blocks:
        block_proceeds = side.sign * units * price(ranked_blocks[0])
        if unsold or block_proceeds > proceeds:
            return Clearing(ranked_blocks[:1] + ranking + ranked_blocks[1:], (units,), 0, block_proceeds, side)
    return Clearing(ranking + ranked_blocks, tuple(won), unsold, proceeds, side)
