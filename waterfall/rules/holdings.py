"""Who has how much in each layer and segment, before any loss is met."""

from collections import defaultdict
from collections.abc import Mapping

from auctions.rules.weights import Weights
from core.rules.money import times
from core.rules.split import split
from members.rules.rulebook import Rulebook
from waterfall.rules.inputs import Member, Waterfall
from waterfall.rules.layers import CCP_RESOURCES, LAYERS

# No member or segment has an empty name, so neither of these can be taken for one.
HOUSE = ""  # the owner of a layer that is not the members': the CCP or the defaulter
POOL = ""  # where a layer is held if its key is zero in every segment

Holdings = dict[str, dict[str, int]]  # owner -> segment -> amount

# The layers that take the non-bidder, junior, standard and senior weights.
_FUND = ("non_bidder", "junior", "standard", "senior")
_ASSESSMENTS = ("assessment_non_bidder", "assessment_junior", "assessment_standard", "assessment_standard")


def holdings(waterfall: Waterfall) -> dict[str, Holdings]:
    """The holdings of every layer, by its key."""
    segments, defaulter = waterfall.segments, waterfall.defaulter
    losses = {each.segment: max(each.loss, 0) for each in segments}
    defaulter_margins = {each.segment: each.defaulter_margin for each in segments}
    survivor_margins = {each.segment: each.survivor_margin for each in segments}

    held: dict[str, Holdings] = {layer.key: {} for layer in LAYERS}
    held["netting"][HOUSE] = _apportion(sum(max(-each.loss, 0) for each in segments), losses)
    held["defaulter_collateral"][HOUSE] = _apportion(defaulter.collateral, defaulter_margins)
    held["defaulter_contribution"][HOUSE] = _apportion(defaulter.contribution, defaulter_margins)
    for resource in CCP_RESOURCES:
        held[resource][HOUSE] = _apportion(getattr(waterfall.ccp, resource), survivor_margins)
    for member in waterfall.members:
        assessable = split(assessment_cap(member, waterfall.rulebook), member.assessment_base)
        own: dict[str, dict[str, int]] = defaultdict(dict)
        for amounts, tranches in ((member.contributions, _FUND), (assessable, _ASSESSMENTS)):
            for segment, amount in amounts.items():
                if amount:
                    for key, part in _among(tranches, amount, member.weights.get(segment)).items():
                        if part:
                            own[key][segment] = part
        for key, by_segment in own.items():
            held[key][member.member] = by_segment
    return held


def assessment_cap(member: Member, rulebook: Rulebook) -> int:
    """The most that this case can assess the member for."""
    return max(times(sum(member.assessment_base.values()), rulebook.assessment_multiple) - member.assessed, 0)


def _apportion(amount: int, key: Mapping[str, int]) -> dict[str, int]:
    return split(amount, key) if any(key.values()) else {POOL: amount}


def _among(tranches: tuple[str, str, str, str], amount: int, weights: Weights | None) -> dict[str, int]:
    if weights is None:
        return {tranches[2]: amount}
    # Whole numbers over one denominator: this runs for every member and segment, and fractions are slow.
    (non_bidder, a), (junior, b), (senior, c) = (
        weights.non_bidder.as_integer_ratio(),
        weights.junior.as_integer_ratio(),
        weights.senior.as_integer_ratio(),
    )
    non_bidder, junior, senior = non_bidder * b * c, junior * a * c, senior * a * b
    shares: dict[str, int] = {}
    for key, share in zip(
        tranches, (non_bidder, junior, a * b * c - non_bidder - junior - senior, senior), strict=True
    ):
        if share:
            shares[key] = shares.get(key, 0) + share
    return split(amount, shares) if len(shares) > 1 else dict.fromkeys(shares, amount)
