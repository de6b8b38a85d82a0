"""The waterfall: who bears how much of a default's loss."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter

from waterfall.rules.draw import Draw, draw
from waterfall.rules.holdings import Holdings, assessment_cap, holdings
from waterfall.rules.inputs import Ccp, Defaulter, Member, Waterfall
from waterfall.rules.layers import CCP_RESOURCES, LAYERS, UNCOVERED, Layer


@dataclass(frozen=True, slots=True)
class LayerUse:
    layer: Layer
    available: int
    used: int
    left: int


@dataclass(frozen=True, slots=True)
class Charge:
    """What one member bears."""

    contribution: int
    contribution_used: int
    assessment_cap: int
    assessment: int
    penalty: int
    penalty_offset: int
    penalty_due: int
    total: int  # contribution used, assessment and penalty due
    available: Mapping[str, int]  # layer -> what the member had in it
    layers: Mapping[str, int]  # layer -> what it bears there
    segments: Mapping[str, Mapping[str, int]]  # segment whose loss it covered -> layer -> amount, without zeros
    taken_from: Mapping[str, int]  # segment where the contribution is held -> what was taken of it


@dataclass(frozen=True)
class Allocation:
    waterfall: Waterfall
    loss: int  # of the segments that lost, before netting
    layers: Mapping[str, LayerUse]  # in the order of use
    segments: Mapping[str, Mapping[str, int]]  # segment -> layer, or `uncovered` -> amount
    members: Mapping[str, Charge]
    defaulter_used: Defaulter
    ccp_used: Ccp
    uncovered: int
    returned_to_estate: int


def allocate(waterfall: Waterfall) -> Allocation:
    held = holdings(waterfall)
    short = {each.segment: max(each.loss, 0) for each in sorted(waterfall.segments, key=attrgetter("segment"))}
    loss = sum(short.values())
    segments: dict[str, dict[str, int]] = {segment: {} for segment in short}
    layers: dict[str, LayerUse] = {}
    draws: dict[str, Draw] = {}

    for _, rank in groupby(LAYERS, key=attrgetter("rank")):
        together = list(rank)
        drawn = draw({owner: amounts for layer in together for owner, amounts in held[layer.key].items()}, short)
        for layer in together:
            covered: Counter[str] = Counter()
            for owner in held[layer.key]:
                covered.update(drawn.covered.get(owner))
            for segment in short:
                segments[segment][layer.key] = covered[segment]
                short[segment] -= covered[segment]
            available = sum(sum(amounts.values()) for amounts in held[layer.key].values())
            layers[layer.key] = LayerUse(layer, available, covered.total(), available - covered.total())
            draws[layer.key] = drawn

    members = sorted(waterfall.members, key=attrgetter("member"))
    return Allocation(
        waterfall=waterfall,
        loss=loss,
        layers=layers,
        segments={segment: used | {UNCOVERED: short[segment]} for segment, used in segments.items()},
        members={member.member: _charge(member, waterfall, held, draws) for member in members},
        defaulter_used=Defaulter(layers["defaulter_collateral"].used, layers["defaulter_contribution"].used),
        ccp_used=Ccp(**{resource: layers[resource].used for resource in CCP_RESOURCES}),
        uncovered=sum(short.values()),
        returned_to_estate=sum(use.left for use in layers.values() if use.layer.source == "defaulter"),
    )


def _charge(member: Member, waterfall: Waterfall, held: Mapping[str, Holdings], draws: Mapping[str, Draw]) -> Charge:
    name = member.member
    available, layers = {}, {}
    segments: dict[str, dict[str, int]] = {}
    taken_from = dict.fromkeys(sorted(member.contributions), 0)
    for layer in LAYERS:
        if not layer.of_members:
            continue
        covered: Mapping[str, int] = draws[layer.key].covered.get(name, {})
        available[layer.key] = sum(held[layer.key].get(name, {}).values())
        layers[layer.key] = sum(covered.values())
        for segment, amount in covered.items():
            segments.setdefault(segment, {})[layer.key] = amount
        if covered and layer.source == "contribution":
            for segment, amount in draws[layer.key].taken[name].items():
                taken_from[segment] += amount

    contribution_used = sum(taken_from.values())
    borne = sum(layers.values())
    offset = min(member.penalty, contribution_used)
    return Charge(
        contribution=sum(member.contributions.values()),
        contribution_used=contribution_used,
        assessment_cap=assessment_cap(member, waterfall.rulebook),
        assessment=borne - contribution_used,
        penalty=member.penalty,
        penalty_offset=offset,
        penalty_due=member.penalty - offset,
        total=borne + member.penalty - offset,
        available=available,
        layers=layers,
        segments=dict(sorted(segments.items())),
        taken_from=taken_from,
    )
