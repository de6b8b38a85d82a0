"""The waterfall: who bears how much of a default's loss."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from operator import attrgetter

from waterfall.rules.draw import Draw, draw
from waterfall.rules.holdings import HOUSE, Holdings, assessment_cap, holdings
from waterfall.rules.inputs import Ccp, Defaulter, Member, Waterfall
from waterfall.rules.layers import CCP_RESOURCES, MEMBER_LAYERS, RANKS, UNCOVERED, Layer
from waterfall.rules.repayment import repay
from waterfall.rules.trace import Step

_NOTHING: Mapping[str, int] = {}


@dataclass(frozen=True, slots=True)
class LayerUse:
    layer: Layer
    starts_at: int  # the loss before netting above which it is used, if no segment is barred
    available: int
    used: int  # less what was repaid
    repaid: int
    left: int


@dataclass(frozen=True, slots=True)
class Charge:
    """What one member bears. All but `segments` is after repayments."""

    member: str
    contribution: int
    contribution_used: int
    assessment_cap: int
    assessment: int
    repaid: int
    penalty: int
    penalty_offset: int
    penalty_due: int
    fine: int
    residual_claim: int
    total: int  # contribution used, assessment, penalty due, fine and residual claim
    available: Mapping[str, int]  # layer -> what the member had in it
    layers: Mapping[str, int]  # layer -> what it bears there
    taken_from: Mapping[str, int]  # segment where the contribution is held -> what was taken of it
    draws: Mapping[int, Draw] = field(repr=False, compare=False)

    @property
    def segments(self) -> dict[str, dict[str, int]]:
        """Segment whose loss it covered -> layer -> amount, without zeros."""
        found: dict[str, dict[str, int]] = {}
        for layer in MEMBER_LAYERS:
            for segment, parts in self.draws[layer.rank].covered:
                if amount := parts.get(self.member):
                    row = found.setdefault(segment, {})
                    row[layer.key] = row.get(layer.key, 0) + amount
        return dict(sorted(found.items()))


@dataclass(frozen=True)
class Allocation:
    waterfall: Waterfall
    loss: int  # of the segments that lost, before netting
    layers: Mapping[str, LayerUse]  # in the order of use
    segments: Mapping[str, Mapping[str, int]]  # segment -> layer, or `uncovered` -> amount, before repayments
    members: Mapping[str, Charge]
    defaulter_used: Defaulter
    ccp_used: Ccp
    uncovered: int
    returned_to_estate: int
    trace: Sequence[Step]


def allocate(waterfall: Waterfall) -> Allocation:
    held = holdings(waterfall)
    short = {each.segment: max(each.loss, 0) for each in sorted(waterfall.segments, key=attrgetter("segment"))}
    barred = {each.segment for each in waterfall.segments if each.barred}
    loss = sum(short.values())
    segments: dict[str, dict[str, int]] = {segment: {} for segment in short}
    draws: dict[int, Draw] = {}

    for rank, together in RANKS.items():
        owners = {owner: amounts for layer in together for owner, amounts in held[layer.key].items()}
        draws[rank] = draw(rank, owners, short, barred=barred if together[0].of_members else ())
        for row in segments.values():
            row.update({layer.key: 0 for layer in together})
        for segment, parts in draws[rank].covered:
            # A rank's first layer has the members' money, if there is any, and its last the house's.
            met, by_house = sum(parts.values()), parts.get(HOUSE, 0)
            segments[segment][together[0].key] += met - by_house
            segments[segment][together[-1].key] += by_house
            short[segment] -= met

    repayment = repay(waterfall.recoveries, {rank: each.taken for rank, each in draws.items()}, sum(short.values()))
    layers = _layers(held, draws, segments)
    members = sorted(waterfall.members, key=attrgetter("member"))
    steps = [*(step for each in draws.values() for step in each.steps), *repayment.steps]
    return Allocation(
        waterfall=waterfall,
        loss=loss,
        layers=layers,
        segments={segment: used | {UNCOVERED: short[segment]} for segment, used in segments.items()},
        members={
            member.member: _charge(member, waterfall, held, draws, repayment.to(member.member)) for member in members
        },
        defaulter_used=Defaulter(layers["defaulter_collateral"].used, layers["defaulter_contribution"].used),
        ccp_used=Ccp(**{resource: layers[resource].used for resource in CCP_RESOURCES}),
        uncovered=sum(short.values()) - repayment.to_uncovered,
        returned_to_estate=repayment.surplus
        + sum(use.left for use in layers.values() if use.layer.source == "defaulter"),
        trace=[step for step in steps if step.used],
    )


def _layers(
    held: Mapping[str, Holdings], draws: Mapping[int, Draw], segments: Mapping[str, Mapping[str, int]]
) -> dict[str, LayerUse]:
    layers: dict[str, LayerUse] = {}
    for rank, together in RANKS.items():
        before, taken = sum(use.available for use in layers.values()), draws[rank].taken
        for layer in together:
            available = sum(sum(amounts.values()) for amounts in held[layer.key].values())
            used = sum(sum(taken[owner].values()) for owner in held[layer.key]) if taken else 0
            drawn = sum(row[layer.key] for row in segments.values())
            layers[layer.key] = LayerUse(layer, before, available, used, drawn - used, available - used)
    return layers


def _charge(
    member: Member, waterfall: Waterfall, held: Mapping[str, Holdings], draws: Mapping[int, Draw], repaid: int
) -> Charge:
    name = member.member
    available, layers = {}, {}
    taken_from = dict.fromkeys(sorted(member.contributions), 0)
    for layer in MEMBER_LAYERS:
        taken = draws[layer.rank].taken.get(name, _NOTHING)
        available[layer.key] = sum(held[layer.key].get(name, _NOTHING).values())
        layers[layer.key] = sum(taken.values())
        if layer.source == "contribution":
            for segment, amount in taken.items():
                taken_from[segment] += amount

    contribution_used = sum(taken_from.values())
    borne = sum(layers.values())
    offset = min(member.penalty, contribution_used)
    return Charge(
        member=name,
        contribution=sum(member.contributions.values()),
        contribution_used=contribution_used,
        assessment_cap=assessment_cap(member, waterfall.rulebook),
        assessment=borne - contribution_used,
        repaid=repaid,
        penalty=member.penalty,
        penalty_offset=offset,
        penalty_due=member.penalty - offset,
        fine=member.fine,
        residual_claim=member.residual_claim,
        total=borne + member.penalty - offset + member.fine + member.residual_claim,
        available=available,
        layers=layers,
        taken_from=taken_from,
        draws=draws,
    )
