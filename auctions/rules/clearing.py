"""The clearing rule of every format: best price first, equal prices to the line received first."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from itertools import accumulate, takewhile
from operator import attrgetter, mul, sub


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
    """`ranking` is best first, and `won` has the units that its first lines won.

    An all-or-nothing line ranks first if it won, and otherwise after all other lines.
    """

    ranking: tuple[Line, ...]
    won: tuple[int, ...]
    unsold: int
    side: Side = Side.SELL

    @cached_property
    def fills(self) -> tuple[Fill, ...]:
        winners, price = zip(self.ranking, self.won, strict=False), price_on(self.side)
        return tuple(Fill(line.id, line.member, units, price(line)) for line, units in winners)

    @cached_property
    def proceeds(self) -> int:
        """What the clearing house gets."""
        return self.side.sign * sum(map(mul, self.won, map(price_on(self.side), self.ranking)))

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
    price = price_on(side)
    # The sort is stable, so equal prices keep their order.
    ranking, ranked_blocks = (tuple(sorted(each, key=price, reverse=side is Side.SELL)) for each in (lines, blocks))
    # The running totals of the lines that leave units over. The next line, if there is one, gets what is left.
    totals = list(takewhile(units.__gt__, accumulate(map(attrgetter("units"), ranking))))
    if len(totals) < len(ranking):
        totals.append(units)
    won = tuple(map(sub, totals, [0, *totals]))
    by_lines = Clearing(ranking + ranked_blocks, won, units - sum(totals[-1:]), side)
    if ranked_blocks:
        by_block = Clearing(ranked_blocks[:1] + ranking + ranked_blocks[1:], (units,), 0, side)
        if by_lines.unsold or by_block.proceeds > by_lines.proceeds:
            return by_block
    return by_lines
