"""Gathers an open case's losses, frozen keys and live balances for the rules."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from auctions import grades
from cases import claim
from cases.models import Case
from collateral import settlement
from collateral.settlement import ClientOrder
from members import audience, funds
from sales.selectors import segments_open_to_all
from waterfall import basis, safeguards, standing
from waterfall.rules.allocation import Allocation, allocate
from waterfall.rules.documents import write_allocation, write_waterfall
from waterfall.rules.inputs import Defaulter, Member, Segment, Waterfall


@dataclass(frozen=True)
class Draft:
    """An allocation that is not stored, in the same shape as a final one."""

    case: Case
    allocation: Allocation
    clients: ClientOrder | None
    """What met the losses of a defaulter with clients, before the waterfall."""
    number = None

    @cached_property
    def input(self) -> dict[str, Any]:
        return write_waterfall(self.allocation.waterfall)

    @cached_property
    def output(self) -> dict[str, Any]:
        return write_allocation(self.allocation)

    @cached_property
    def basis(self) -> dict[str, Any]:
        return basis.of(self.case, self.clients)

    @property
    def defaulter_used(self) -> Defaulter:
        """By the waterfall and before it."""
        used, clients = self.allocation.defaulter_used, self.clients
        if clients is None:
            return used
        return Defaulter(used.collateral + clients.collateral_used, used.contribution + clients.contribution_used)


def draft(case: Case) -> Draft:
    clients = settlement.for_waterfall(case)
    return Draft(case, allocate(gather(case, clients)), clients)


def gather(case: Case, clients: ClientOrder | None) -> Waterfall:
    fund, graded = standing.of(case.book, case=case), grades.of_case(case)
    losses = claim.by_segment(claim.items(case))
    defaulter = Defaulter(case.collateral, sum(funds.contributions(case.book, key=case.defaulter.key).values()))
    if clients:
        losses = dict.fromkeys(losses, 0) | clients.losses
        defaulter = Defaulter(clients.collateral_left, clients.contribution_left)
    defaulter_margin: Counter[str] = Counter()
    for portfolio in case.portfolios.filter(origin=None):  # a successor holds the same trades
        defaulter_margin[portfolio.segment] += case.convert(portfolio.margin, portfolio.currency)
    survivor_margin: Counter[str] = Counter()
    for segment, margin in case.figures.filter(firm__in=audience.survivors(case.book)).values_list("segment", "margin"):
        survivor_margin[segment] += margin
    barred = safeguards.barred(case, losses, all_could_bid=graded.open_to_all | segments_open_to_all(case))
    return Waterfall(
        rulebook=case.rulebook,
        segments=tuple(
            Segment(name, losses.get(name, 0), defaulter_margin[name], survivor_margin[name], name in barred)
            for name in sorted({*losses, *defaulter_margin, *survivor_margin, *fund.segments})
        ),
        defaulter=defaulter,
        ccp=fund.ccp,
        members=tuple(with_grades(member, graded) for member in fund.members.values()),
    )


def with_grades(member: Member, graded: grades.Grades) -> Member:
    key = member.member
    return replace(
        member,
        weights=graded.weights.get(key, {}),
        penalty=graded.penalties.get(key, 0),
        fine=graded.fines.get(key, 0),
        residual_claim=graded.residual_claims.get(key, 0),
    )


def obstacles(case: Case) -> list[str]:
    """What must be closed out before the allocation can be made final."""
    return safeguards.unfinished(case) + settlement.obstacles(case)
