"""The record of an allocation. Every amount is borne or repaid in a step, so the steps explain every cent."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from core.rules.split import split
from waterfall.rules.holdings import HOUSE, POOL

Kind = Literal["own", "pool", "barred", "repaid"]


@dataclass(frozen=True, slots=True)
class Step:
    """One pro rata sharing among the owners of a rank.

    `own`: a segment's share meets that segment's loss. `pool`: what is left meets what is still short. `barred`:
    the CCP alone meets segments that are barred to the members beside it. `repaid`: a recovery goes back.
    """

    rank: int
    kind: Kind
    segment: str  # of an `own` step
    wanted: int  # what was short, or what was left of the recovery
    shares: Mapping[str, int]  # owner -> what it had, or had borne
    parts: Mapping[str, int]  # owner -> what it gave, or got back; without zeros
    used: int


def share_out(rank: int, kind: Kind, wanted: int, shares: Mapping[str, int], segment: str = POOL) -> Step:
    used = min(wanted, sum(shares.values()))
    return Step(rank, kind, segment, wanted, shares, take(used, shares), used)


def take(total: int, shares: Mapping[str, int]) -> Mapping[str, int]:
    """`total` out of the amounts in `shares`, pro rata and without zeros."""
    if not total:
        return {}
    parts = shares if total == sum(shares.values()) else split(total, shares, last=(HOUSE,))
    return parts if all(parts.values()) else {owner: amount for owner, amount in parts.items() if amount}
