"""What keeps the survivors' money from a segment, and what keeps an allocation from becoming final."""

from collections.abc import Collection

from auctions.models import UNFINISHED
from cases.models import Case
from members.models import Group
from waterfall.models import Waiver
from waterfall.rules.allocation import Allocation
from waterfall.rules.layers import MEMBER_LAYERS


def unfinished(case: Case) -> list[str]:
    """What has yet to be closed out."""
    running = list(case.auctions.filter(state__in=UNFINISHED))
    found = [f"{auction.title} is {auction.state}, and has no accepted result." for auction in running]
    in_auction = {auction.portfolio_id for auction in running}
    return found + [
        f"The {portfolio.title} portfolio is not sold."
        for portfolio in case.portfolios.prefetch_related("disposals")
        if portfolio.held and portfolio.pk not in in_auction
    ]


def barred(case: Case, segments: Collection[str], *, all_could_bid: Collection[str]) -> set[str]:
    """Segments that were closed out without everyone's chance to bid. One still held may yet be auctioned."""
    held = {each.segment for each in case.portfolios.prefetch_related("disposals") if each.held}
    return set(segments) - set(all_could_bid) - held - waived(case, Waiver.Kind.BAR)


def is_absolute(segment: str) -> bool:
    """For bonds nobody can overrule the bar."""
    return Group.of(segment).kind == Group.Kind.BONDS


def unfunded(case: Case, allocation: Allocation) -> list[str]:
    """Segments that draw on the members although no survivor has a contribution there: likely a missing import."""
    funded = {at for each in allocation.waterfall.members for at in (*each.contributions, *each.assessment_base)}
    drawing = {at for at, row in allocation.segments.items() if any(row[layer.key] for layer in MEMBER_LAYERS)}
    return sorted(drawing - funded - waived(case, Waiver.Kind.UNFUNDED))


def waived(case: Case, kind: str) -> set[str]:
    return set(case.waivers.filter(kind=kind).values_list("segment", flat=True))
