"""Who has how much in each layer and segment, before any loss is met."""

from collections.abc import Mapping
from math import lcm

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
        assessable = split(assessment_cap(member, waterfall.rulebook), member.contributions)
        for segment, contribution in member.contributions.items():
            for key, amount in _tranches(contribution, assessable[segment], member.weights.get(segment)).items():
                if amount:
                    held[key].setdefault(member.member, {})[segment] = amount
    return held


def assessment_cap(member: Member, rulebook: Rulebook) -> int:
    """The most that this case can assess the member for."""
    return max(times(sum(member.contributions.values()), rulebook.assessment_multiple) - member.assessed, 0)


def _apportion(amount: int, key: Mapping[str, int]) -> dict[str, int]:
    return split(amount, key) if any(key.values()) else {POOL: amount}


def _tranches(contribution: int, assessable: int, weights: Weights | None) -> dict[str, int]:
    if weights is None:
        return {"standard": contribution, "assessment_standard": assessable}
    # Whole numbers over one denominator: this runs for every member and segment, and fractions are slow.
    moved = (weights.non_bidder, weights.junior, weights.senior)
    whole = lcm(*[weight.denominator for weight in moved])
    non_bidder, junior, senior = [weight.numerator * whole // weight.denominator for weight in moved]
    rest = whole - non_bidder - junior
    fund = {"non_bidder": non_bidder, "junior": junior, "standard": rest - senior, "senior": senior}
    assessments = {"assessment_non_bidder": non_bidder, "assessment_junior": junior, "assessment_standard": rest}
    return _among_tranches(contribution, fund) | _among_tranches(assessable, assessments)


def _among_tranches(amount: int, shares: Mapping[str, int]) -> dict[str, int]:
    used = {tranche: share for tranche, share in shares.items() if share}
    return split(amount, used) if len(used) > 1 else dict.fromkeys(used, amount)
