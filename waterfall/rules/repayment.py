"""Money recovered later goes back up the waterfall: in reverse order of the layers, pro rata within each."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from waterfall.rules.holdings import Holdings
from waterfall.rules.trace import Step, share_out, take


@dataclass(frozen=True, slots=True)
class Repayment:
    steps: list[Step]
    to_uncovered: int
    surplus: int  # beyond the whole loss

    def to(self, owner: str) -> int:
        return sum(step.parts.get(owner, 0) for step in self.steps)


def repay(recoveries: Iterable[int], taken: Mapping[int, Holdings], uncovered: int) -> Repayment:
    """Lower `taken`, which is by rank. One recovery at a time, so that a later one takes back no odd cent."""
    steps, to_uncovered, surplus = [], 0, 0
    for recovery in recoveries:
        filled = min(recovery, uncovered - to_uncovered)
        to_uncovered += filled
        left = recovery - filled
        for rank in sorted(taken, reverse=True):
            if not left:
                break
            borne = {owner: total for owner, amounts in taken[rank].items() if (total := sum(amounts.values()))}
            step = share_out(rank, "repaid", left, borne)
            steps.append(step)
            left -= step.used
            for owner, amount in step.parts.items():
                for segment, part in take(amount, taken[rank][owner]).items():
                    taken[rank][owner][segment] -= part
        surplus += left
    return Repayment(steps, to_uncovered, surplus)
