"""The two steps in which one rank of layers meets what the segments still lack."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from core.rules.split import split
from waterfall.rules.holdings import HOUSE, Holdings
from waterfall.rules.trace import Step, share_out, take


@dataclass(frozen=True, slots=True)
class Draw:
    """The same money seen twice: where its owners held it, and whose loss it covered."""

    taken: Holdings = field(default_factory=dict)
    covered: list[tuple[str, Mapping[str, int]]] = field(default_factory=list)  # a segment, and owner -> amount
    steps: list[Step] = field(default_factory=list)


def draw(rank: int, held: Holdings, short: Mapping[str, int], *, barred: Collection[str] = ()) -> Draw:
    """First each segment's share covers that segment; then all that is left is pooled for those still short."""
    drawn = Draw()
    if not any(short.values()):
        return drawn
    lacking = {segment: amount for segment, amount in short.items() if amount and segment not in barred}
    shares: dict[str, dict[str, int]] = {segment: {} for segment in lacking}
    for owner, amounts in held.items():
        for segment, amount in amounts.items():
            if amount and segment in shares:
                shares[segment][owner] = amount

    for segment, lack in lacking.items():
        step = share_out(rank, "own", lack, shares[segment], segment)
        drawn.steps.append(step)
        drawn.covered.append((segment, step.parts))
        lacking[segment] -= step.used
    # One owner at a time: with thousands of members, going segment by segment would outrun the processor's cache.
    left = {}
    for owner, amounts in held.items():
        taken = drawn.taken[owner] = {segment: parts[owner] for segment, parts in drawn.covered if owner in parts}
        if spare := sum(amounts.values()) - sum(taken.values()):
            left[owner] = spare

    if wanted := sum(lacking.values()):
        _pool(share_out(rank, "pool", wanted, left), held, lacking, drawn)
    closed = {segment: short[segment] for segment in barred}
    if HOUSE in held and (wanted := sum(closed.values())):
        spare = sum(held[HOUSE].values()) - sum(drawn.taken[HOUSE].values())
        _pool(share_out(rank, "barred", wanted, {HOUSE: spare}), held, closed, drawn)
    return drawn


def _pool(step: Step, held: Holdings, lacking: Mapping[str, int], drawn: Draw) -> None:
    drawn.steps.append(step)
    for owner, amount in step.parts.items():
        taken = drawn.taken[owner]
        spare = {segment: whole - taken.get(segment, 0) for segment, whole in held[owner].items()}
        for segment, part in take(amount, spare).items():
            taken[segment] = taken.get(segment, 0) + part
    # Each segment draws on what the owners have yet to give, so that the cents add up by owner and by segment.
    owed = step.parts
    for segment, grant in sorted(split(step.used, lacking).items()):
        if parts := take(grant, owed):
            drawn.covered.append((segment, parts))
            owed = {owner: amount - parts.get(owner, 0) for owner, amount in owed.items()}
