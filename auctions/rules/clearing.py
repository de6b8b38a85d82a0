"""The clearing rule of every format: best price first, equal prices to the line received first."""

from collections.abc import Iterable
from dataclasses import dataclass
from operator import attrgetter


@dataclass(frozen=True, slots=True)
class Line:
    """Part of a bid. `bid` is money per unit: the bidder pays if it is positive, and is paid if it is negative."""

    id: str
    member: str
    units: int
    bid: int


@dataclass(frozen=True, slots=True)
class Fill:
    line: str
    member: str
    units: int
    price: int


@dataclass(frozen=True, slots=True)
class Clearing:
    """`ranking` and `fills` are best first. `proceeds` is what the CCP receives; negative if it pays."""

    ranking: tuple[Line, ...]
    fills: tuple[Fill, ...]
    unsold: int
    proceeds: int


def clear(lines: Iterable[Line], units: int) -> Clearing:
    """Sell `units` to valid `lines`, given in order of receipt. Each pays its bid; the last may be part-filled."""
    ranking = tuple(sorted(lines, key=attrgetter("bid"), reverse=True))  # stable, so equal bids keep their order
    fills, unsold = [], units
    for line in ranking:
        if not unsold:
            break
        won = min(line.units, unsold)
        fills.append(Fill(line.id, line.member, won, line.bid))
        unsold -= won
    return Clearing(ranking, tuple(fills), unsold, sum(fill.units * fill.price for fill in fills))
