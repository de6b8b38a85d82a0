"""Where each segment of a case stands, what holds it up, and how long it has left."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime

from django.urls import reverse

from auctions import roster
from auctions.models import DECIDED, UNFINISHED, Auction, State
from cases import holding
from cases.models import Case, Portfolio
from core import approvals, clock
from members.rules.segments import group_of

STEPS = ("Analysis", "Hedging", "Sale or auction", "Closed out")


@dataclass(frozen=True)
class Track:
    segment: str
    step: str
    blocker: str
    url: str
    deadline: datetime
    """The end of the group's holding period."""
    done_at: datetime | None

    @property
    def overdue(self) -> bool:
        return (self.done_at or clock.now()) > self.deadline


def tracks(case: Case) -> list[Track]:
    deadlines = holding.deadlines(case)
    proposed = set(approvals.pending().filter(book=case.book).values_list("subject", flat=True))
    segments: dict[str, list[Portfolio]] = defaultdict(list)
    for portfolio in case.portfolios.prefetch_related("disposals", "auctions", "sales"):
        segments[portfolio.segment].append(portfolio)
    found = []
    for segment, portfolios in segments.items():
        deadline = deadlines[group_of(segment)]
        if held := [each for each in portfolios if each.held]:
            found.append(Track(segment, *_standing(held, proposed), deadline, None))
        else:
            done_at = max(disposal.at for each in portfolios for disposal in each.disposals.all())
            found.append(Track(segment, STEPS[3], "", "", deadline, done_at))
    return found


def _standing(held: list[Portfolio], proposed: set[str]) -> tuple[str, str, str]:
    auctions = [auction for portfolio in held for auction in portfolio.auctions.all()]
    if running := next((each for each in auctions if each.state in UNFINISHED), None):
        step = STEPS[1] if running.is_hedging else STEPS[2]
        return step, _blocker(running, str(running.pk) in proposed), roster.address(running)
    if sale := next((each for one in held for each in one.sales.all() if each.state in ("open", "closed")), None):
        blocker = "The sale is taking offers." if sale.state == "open" else "The sale's offers wait for a decision."
        return STEPS[2], blocker, reverse("sales:sale", args=[sale.pk])
    if any(str(each.pk) in proposed for each in held):
        return STEPS[2], "A proposal waits for an approver.", ""
    if any(each.state in DECIDED and not each.is_hedging for each in auctions):
        return STEPS[2], "Positions are unsold: hold another auction, or use a recovery tool.", ""
    hedged = any(each.state in DECIDED for each in auctions)
    return STEPS[2] if hedged else STEPS[0], "No auction or sale is set up.", ""


def _blocker(auction: Auction, proposed: bool) -> str:
    if proposed:
        return "A proposal waits for an approver."
    if auction.state == State.DRAFT:
        return "The terms are not published."
    if auction.state == State.CLOSED:
        return "The result waits for its stated time." if auction.acceptance_id else "The result is not accepted."
    short = sum(1 for each in roster.standings(auction) if each.short)
    return f"Bidding: {short} still short of their minimum." if short else "Bidding: everyone has met their minimum."
