"""Defaults in a row: what one leaves for the next, and what a correction may still take."""

from collections.abc import Mapping
from dataclasses import replace

from waterfall.rules.allocation import Allocation, allocate
from waterfall.rules.holdings import assessment_cap
from waterfall.rules.inputs import Ccp, Member, Waterfall
from waterfall.rules.layers import CCP_RESOURCES


def after(allocation: Allocation) -> Waterfall:
    """The survivors and the CCP as a further default in the same capped period finds them, if nobody replenishes."""
    given = allocation.waterfall
    members = []
    for member in given.members:
        charge = allocation.members[member.member]
        left = {segment: held - charge.taken_from[segment] for segment, held in member.contributions.items()}
        assessed = member.assessed + charge.assessment
        members.append(Member(member.member, left, assessed=assessed, required=member.assessment_base))
    ccp = Ccp(**{resource: allocation.layers[resource].left for resource in CCP_RESOURCES})
    return replace(given, members=tuple(members), ccp=ccp, recoveries=())


def reallocate(wanted: Waterfall, previous: Allocation, *, ccp: Ccp, members: Mapping[str, Member]) -> Allocation:
    """Allocate a corrected case on the balances that it first had, unless that would spend a euro twice.

    `ccp` and `members` are today's, with what other cases have assessed. A member that has since defaulted is not
    among them, and gives no more. If today's balances fall short, each owner brings what it has and what it gave.
    """
    limited = replace(
        wanted,
        ccp=Ccp(
            **{
                name: min(getattr(wanted.ccp, name), getattr(ccp, name) + previous.layers[name].used)
                for name in CCP_RESOURCES
            }
        ),
        members=tuple(_limited(member, members.get(member.member), previous) for member in wanted.members),
    )
    found = allocate(wanted)
    return found if _fits(found, limited) else allocate(limited)


def _limited(member: Member, today: Member | None, previous: Allocation) -> Member:
    charge, held = previous.members[member.member], today.contributions if today else {}
    cap = assessment_cap(replace(member, assessed=0), previous.waterfall.rulebook)
    others = cap - charge.assessment
    return replace(
        member,
        contributions={
            segment: min(amount, held.get(segment, 0) + charge.taken_from[segment])
            for segment, amount in member.contributions.items()
        },
        required=member.assessment_base,
        assessed=max(member.assessed, min(today.assessed, others) if today else others),
    )


def _fits(found: Allocation, limits: Waterfall) -> bool:
    return all(found.layers[name].used <= getattr(limits.ccp, name) for name in CCP_RESOURCES) and all(
        found.members[member.member].assessment <= assessment_cap(member, limits.rulebook)
        and all(used <= member.contributions[at] for at, used in found.members[member.member].taken_from.items())
        for member in limits.members
    )
