"""The losses of a default and the resources that stand against them, all in the rulebook's currency."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from auctions.rules.weights import Weights
from core.errors import Refused
from members.rules.rulebook import Rulebook


@dataclass(frozen=True, slots=True)
class Segment:
    """A gain is a negative loss. The margins only apportion the defaulter's and the CCP's resources."""

    segment: str
    loss: int = 0
    defaulter_margin: int = 0
    survivor_margin: int = 0


@dataclass(frozen=True, slots=True)
class Defaulter:
    collateral: int = 0
    contribution: int = 0


@dataclass(frozen=True, slots=True)
class Ccp:
    skin: int = 0
    second_skin: int = 0
    further_dedicated: int = 0
    remaining_funds: int = 0


@dataclass(frozen=True, slots=True)
class Member:
    """A survivor. `assessed` is what this capped period already took; `penalty` is before its offset."""

    member: str
    contributions: Mapping[str, int]
    weights: Mapping[str, Weights] = field(default_factory=dict)
    assessed: int = 0
    penalty: int = 0


@dataclass(frozen=True, kw_only=True)
class Waterfall:
    """`segments` has every segment in which a member holds a contribution, even where the defaulter had nothing."""

    rulebook: Rulebook
    segments: tuple[Segment, ...]
    defaulter: Defaulter
    ccp: Ccp
    members: tuple[Member, ...]

    def __post_init__(self) -> None:
        known = {segment.segment for segment in self.segments}
        for index, member in enumerate(self.members):
            for name, by_segment in (("contributions", member.contributions), ("weights", member.weights)):
                if unknown := by_segment.keys() - known:
                    raise Refused(
                        f"{min(unknown)!r} is not among the segments. If the name is right, list it with a loss of 0.",
                        field=f"members[{index}].{name}",
                    )

    @property
    def currency(self) -> str:
        return self.rulebook.currency
