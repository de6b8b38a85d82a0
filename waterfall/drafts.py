"""Gathers a case's losses, frozen keys and live balances for the rules."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from typing import Any

from auctions import grades
from auctions.models import UNFINISHED
from cases import claim
from cases.models import Case
from members import audience, funds
from waterfall.rules.allocation import allocate
from waterfall.rules.documents import write_allocation, write_waterfall
from waterfall.rules.inputs import Ccp, Defaulter, Member, Segment, Waterfall


@dataclass(frozen=True)
class Draft:
    """The allocation as things stand, in the same shape as a final one."""

    input: dict[str, Any]
    output: dict[str, Any]


def draft(case: Case) -> Draft:
    given = gather(case)
    return Draft(write_waterfall(given), write_allocation(allocate(given)))


def gather(case: Case) -> Waterfall:
    survivors = sorted(audience.survivors(case.book).values_list("key", flat=True))
    held: dict[str, dict[str, int]] = defaultdict(dict)
    for (key, segment), amount in funds.contributions(case.book).items():
        held[key][segment] = amount
    losses, graded = claim.by_segment(claim.items(case)), grades.of_case(case)
    defaulter_margin: Counter[str] = Counter()
    for portfolio in case.portfolios.all():
        defaulter_margin[portfolio.segment] += case.convert(portfolio.margin, portfolio.currency)
    survivor_margin: Counter[str] = Counter()
    for segment, margin in case.figures.filter(firm__in=audience.survivors(case.book)).values_list("segment", "margin"):
        survivor_margin[segment] += margin
    segments = {*losses, *survivor_margin, *(segment for key in survivors for segment in held[key])}
    return Waterfall(
        rulebook=case.rulebook,
        segments=tuple(
            Segment(name, losses.get(name, 0), defaulter_margin[name], survivor_margin[name])
            for name in sorted(segments)
        ),
        defaulter=Defaulter(case.collateral, sum(held[case.defaulter.key].values())),
        ccp=Ccp(**funds.resources(case.book)),
        members=tuple(
            Member(key, held[key], graded.weights.get(key, {}), penalty=graded.penalties.get(key, 0))
            for key in survivors
        ),
    )


def obstacles(case: Case) -> list[str]:
    """Why the allocation cannot be made final yet."""
    running = list(case.auctions.filter(state__in=UNFINISHED))
    found = [f"{auction.title} is {auction.state}, and has no accepted result." for auction in running]
    in_auction = {auction.portfolio_id for auction in running}
    return found + [
        f"The {portfolio.segment} portfolio is not sold."
        for portfolio in case.portfolios.prefetch_related("disposals")
        if portfolio.held and portfolio.pk not in in_auction
    ]
