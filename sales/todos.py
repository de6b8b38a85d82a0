"""The next step in each sale, and the portfolios for which a sale is the first choice."""

from collections.abc import Iterator
from functools import partial

from django.urls import reverse

from auctions.models import UNFINISHED
from cases.models import Portfolio
from core import approvals
from core.todo import Todo
from members.models import Group, Person
from members.rules.segments import group_of
from sales import selectors
from sales.eligibility import SECURITIES
from sales.models import RUNNING, Stage
from sales.services.accepting import ACCEPT


def todos(actor: Person) -> list[Todo]:
    return [*_running(actor), *(_unsold_securities() if actor.is_officer else ())]


def _running(actor: Person) -> Iterator[Todo]:
    for sale in selectors.sales(actor).filter(state__in=RUNNING, case__closed_at=None):
        todo = partial(Todo, url=sale.address, book=sale.case.book, case_id=sale.case_id)
        if not actor.is_staff:
            if pending := selectors.pending_quotes(actor, sale):
                mine = actor.bids_in(sale.portfolio.segment) and any(each.entered_by != actor for each in pending)
                title = f"A quote in {sale.title} is not placed until a second bidder confirms it"
                yield todo(title, "Review and confirm" if mine else "View", due=sale.expires_at, waiting=not mine)
            elif sale.offers.filter(firm=actor.firm_id).exists():
                yield todo(f"Your firm has quoted in {sale.title}", "View", detail="Wait for the result.", waiting=True)
            elif sale.takes_quotes:
                yield todo(f"Your firm is asked to quote in {sale.title}", "Read and quote", due=sale.expires_at)
        elif sale.state == Stage.OPEN:
            yield todo(f"{sale.title} is open", "Watch", due=sale.expires_at, waiting=True)
        elif not approvals.waiting(ACCEPT, sale.pk):
            yield todo(
                f"Accept or cancel {sale.title}", "Review prices", due=sale.accepts_at, waiting=not actor.is_officer
            )


def _unsold_securities() -> Iterator[Todo]:
    groups = set(Group.objects.filter(kind__in=SECURITIES).values_list("code", flat=True))
    idle = Portfolio.objects.filter(case__closed_at=None).exclude(sales__state__in=RUNNING)
    idle = idle.exclude(auctions__state__in=UNFINISHED).select_related("case__book", "case__defaulter")
    for portfolio in idle.prefetch_related("disposals"):
        if group_of(portfolio.segment) in groups and portfolio.held:
            yield Todo(
                f"Sell the {portfolio.title} portfolio of {portfolio.case.defaulter}",
                "Set up sale",
                reverse("sales:choose", args=[portfolio.pk]),
                "For bonds and cash equities an independent sale comes first.",
                book=portfolio.case.book,
                case_id=portfolio.case_id,
            )
