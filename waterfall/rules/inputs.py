"""The losses of a default and the resources that stand against them, all in the rulebook's currency."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from auctions.rules.weights import Weights
from core.errors import Refused
from members.rules.rulebook import Rulebook


@dataclass(frozen=True, slots=True)
class Segment:
    """A gain is a negative loss. The margins only apportion the defaulter's and the CCP's resources.

    No survivor's money covers the loss of a `barred` segment: not everyone had the chance to bid there.
    """

    segment: str
    loss: int = 0
    defaulter_margin: int = 0
    survivor_margin: int = 0
    barred: bool = False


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
    """A survivor. `assessed` is what this capped period already took.

    `penalty` is before its offset; a `fine` and a `residual_claim` have none. `required` is the contribution
    before earlier defaults used any, where that differs from what is held.
    """

    member: str
    contributions: Mapping[str, int]
    weights: Mapping[str, Weights] = field(default_factory=dict)
    assessed: int = 0
    penalty: int = 0
    fine: int = 0
    residual_claim: int = 0
    required: Mapping[str, int] | None = None

    @property
    def assessment_base(self) -> Mapping[str, int]:
        return self.contributions if self.required is None else self.required


@dataclass(frozen=True, kw_only=True)
class Waterfall:
    """`segments` has every segment in which a member holds a contribution, even where the defaulter had nothing.

    `recoveries` are sums that came in after the loss was met, in order.
    """

    rulebook: Rulebook
    segments: tuple[Segment, ...]
    defaulter: Defaulter
    ccp: Ccp
    members: tuple[Member, ...]
    recoveries: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        known = {segment.segment for segment in self.segments}
        for index, member in enumerate(self.members):
            for name in ("contributions", "weights", "required"):
                if unknown := (getattr(member, name) or {}).keys() - known:
                    raise Refused(
                        f"{min(unknown)!r} is not among the segments. If the name is right, list it with a loss of 0.",
                        field=f"members[{index}].{name}",
                    )

    @property
    def currency(self) -> str:
        return self.rulebook.currency
