"""The clearing rule of every format: best price first, equal prices to the line received first."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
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


@dataclass(frozen=True)
class Clearing:
    """`ranking` is best first, and `won` has the units that its first lines won. `proceeds` is what the CCP gets."""

    ranking: tuple[Line, ...]
    won: tuple[int, ...]
    unsold: int
    proceeds: int

    @cached_property
    def fills(self) -> tuple[Fill, ...]:
        winners = zip(self.ranking, self.won, strict=False)
        return tuple(Fill(line.id, line.member, units, line.bid) for line, units in winners)


def clear(lines: Iterable[Line], units: int) -> Clearing:
    """Sell `units` to valid `lines`, given in order of receipt. Each pays its bid; the last may be part-filled."""
    ranking = tuple(sorted(lines, key=attrgetter("bid"), reverse=True))  # stable, so equal bids keep their order
    won, unsold, proceeds = [], units, 0
    for line in ranking:
        if not unsold:
            break
        filled = min(line.units, unsold)
        won.append(filled)
        unsold -= filled
        proceeds += filled * line.bid
    return Clearing(ranking, tuple(won), unsold, proceeds)
