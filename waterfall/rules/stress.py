"""Cover two: the two members with the largest stress losses default, one straight after the other."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from core.errors import Refused
from waterfall.rules.allocation import Allocation, allocate
from waterfall.rules.inputs import Defaulter, Waterfall
from waterfall.rules.series import after


@dataclass(frozen=True, slots=True)
class Exposure:
    """A member's stress loss, and the collateral held against it, by segment."""

    member: str
    losses: Mapping[str, int]
    collateral: Mapping[str, int]

    @property
    def beyond_collateral(self) -> int:
        return sum(self.losses.values()) - sum(self.collateral.values())


def ranked(exposures: list[Exposure]) -> list[Exposure]:
    return sorted(exposures, key=lambda each: (-each.beyond_collateral, each.member))


def cover_two(fund: Waterfall, exposures: list[Exposure]) -> dict[str, Allocation]:
    """Each defaulter's allocation, in order. `fund` has all members and no loss; neither defaulter is a survivor."""
    if len(exposures) < 2:
        raise Refused("The stress losses must be of at least two members.")
    largest = ranked(exposures)[:2]
    own = {member.member: sum(member.contributions.values()) for member in fund.members}
    names = {each.member for each in largest}
    fund = replace(fund, members=tuple(member for member in fund.members if member.member not in names))
    found = {}
    for each in largest:
        segments = tuple(
            replace(at, loss=each.losses.get(at.segment, 0), defaulter_margin=each.collateral.get(at.segment, 0))
            for at in fund.segments
        )
        defaulter = Defaulter(sum(each.collateral.values()), own[each.member])
        found[each.member] = allocate(replace(fund, segments=segments, defaulter=defaulter))
        fund = after(found[each.member])
    return found
