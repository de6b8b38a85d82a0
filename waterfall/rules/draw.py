"""The two steps in which one rank of layers meets what the segments still lack."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from core.rules.split import split
from waterfall.rules.holdings import HOUSE, Holdings
from waterfall.rules.trace import Step, share_out, take


@dataclass(frozen=True, slots=True)
class Draw:
    """The same money seen twice, by owner and segment: where it was held, and whose loss it covered."""

    taken: Holdings = field(default_factory=dict)
    covered: Holdings = field(default_factory=dict)
    steps: list[Step] = field(default_factory=list)


def draw(rank: int, held: Holdings, short: Mapping[str, int], *, barred: Collection[str] = ()) -> Draw:
    """First each segment's share covers that segment; then all that is left is pooled for those still short."""
    if not any(short.values()):
        return Draw()
    drawn = Draw({owner: {} for owner in held}, {owner: {} for owner in held})
    lacking = {segment: amount for segment, amount in short.items() if amount and segment not in barred}
    shares: dict[str, dict[str, int]] = {segment: {} for segment in lacking}
    for owner, amounts in held.items():
        for segment, amount in amounts.items():
            if amount and segment in shares:
                shares[segment][owner] = amount

    for segment, lack in lacking.items():
        step = share_out(rank, "own", lack, shares[segment], segment)
        drawn.steps.append(step)
        lacking[segment] -= step.used
        for owner, amount in step.parts.items():
            drawn.taken[owner][segment] = drawn.covered[owner][segment] = amount

    if wanted := sum(lacking.values()):
        _pool(share_out(rank, "pool", wanted, _left(held, held, drawn)), held, lacking, drawn)
    closed = {segment: short[segment] for segment in barred}
    if HOUSE in held and (wanted := sum(closed.values())):
        _pool(share_out(rank, "barred", wanted, _left([HOUSE], held, drawn)), held, closed, drawn)
    return drawn


def _left(owners: Collection[str], held: Holdings, drawn: Draw) -> dict[str, int]:
    return {owner: left for owner in owners if (left := sum(held[owner].values()) - sum(drawn.taken[owner].values()))}


def _pool(step: Step, held: Holdings, lacking: Mapping[str, int], drawn: Draw) -> None:
    drawn.steps.append(step)
    for owner, amount in step.parts.items():
        taken = drawn.taken[owner]
        spare = {segment: whole - taken.get(segment, 0) for segment, whole in held[owner].items()}
        for segment, part in take(amount, spare).items():
            taken[segment] = taken.get(segment, 0) + part
    # Each segment draws on what the owners have yet to give, so that the cents add up by owner and by segment.
    owed = dict(step.parts)
    for segment, grant in sorted(split(step.used, lacking).items()):
        for owner, amount in take(grant, owed).items():
            covered = drawn.covered[owner]
            covered[segment] = covered.get(segment, 0) + amount
            owed[owner] -= amount
