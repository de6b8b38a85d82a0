"""The two steps in which one layer meets what the segments still lack."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from core.rules.split import split
from waterfall.rules.holdings import HOUSE, Holdings


@dataclass(frozen=True, slots=True)
class Draw:
    """The same money seen twice, by owner and segment: where it was held, and whose loss it covered."""

    taken: Mapping[str, Counter[str]]
    covered: Mapping[str, Counter[str]]


def draw(held: Holdings, short: Mapping[str, int]) -> Draw:
    """First each segment's share covers that segment; then all that is left is pooled for those still short."""
    taken: defaultdict[str, Counter[str]] = defaultdict(Counter)
    covered: defaultdict[str, Counter[str]] = defaultdict(Counter)
    lacking = {segment: amount for segment, amount in short.items() if amount}
    if not lacking:
        return Draw({}, {})

    for segment, lack in lacking.items():
        shares = {owner: amounts[segment] for owner, amounts in held.items() if segment in amounts}
        used = min(lack, sum(shares.values()))
        lacking[segment] -= used
        for owner, amount in _take(used, shares).items():
            taken[owner][segment] = covered[owner][segment] = amount

    left = {owner: sum(amounts.values()) - taken[owner].total() for owner, amounts in held.items()}
    pooled = min(sum(left.values()), sum(lacking.values()))
    owed = _take(pooled, left)
    for owner, amount in owed.items():
        spare = {segment: whole - taken[owner][segment] for segment, whole in held[owner].items()}
        taken[owner].update(_take(amount, spare))
    # Each segment draws on what the owners have yet to give, so that the cents add up by owner and by segment.
    for segment, grant in sorted(split(pooled, lacking).items()):
        for owner, amount in _take(grant, owed).items():
            covered[owner][segment] += amount
            owed[owner] -= amount
    return Draw(dict(taken), dict(covered))


def _take(total: int, shares: Mapping[str, int]) -> dict[str, int]:
    """`total` out of the amounts in `shares`, pro rata and without zeros."""
    if not total:
        return {}
    parts = shares if total == sum(shares.values()) else split(total, shares, last=(HOUSE,))
    return {owner: amount for owner, amount in parts.items() if amount}
