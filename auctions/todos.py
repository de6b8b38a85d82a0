"""The next step in each auction, for staff and for invitees."""

from collections.abc import Iterator
from functools import partial

from django.urls import reverse

from auctions import roster, selectors
from auctions.models import SEALED, UNFINISHED, Auction, State
from cases import selectors as case_selectors
from cases.models import Portfolio
from core import approvals
from core.todo import Todo
from members.models import Person


def todos(actor: Person) -> list[Todo]:
    return list(_for_staff(actor) if actor.is_staff else _for_firm(actor))


def _todo(auction: Auction) -> partial[Todo]:
    return partial(Todo, url=roster.address(auction), book=auction.case.book, case_id=auction.case_id)


def _for_staff(actor: Person) -> Iterator[Todo]:
    running = list(selectors.auctions(actor).filter(state__in=UNFINISHED))
    proposed = set(approvals.pending().values_list("subject", flat=True))
    for auction in running:
        todo, idle = _todo(auction), not actor.is_officer
        if str(auction.pk) in proposed:
            continue
        if auction.state == State.DRAFT:
            yield todo(f"Publish the terms of {auction.title}", "Review draft", waiting=idle)
        elif auction.state == State.CLOSED:
            yield todo(f"Accept the result of {auction.title}", "Review bids", due=auction.accepts_at, waiting=idle)
        else:
            owing = roster.invitees(auction).filter(minimum__gt=0).exclude(firm__in=auction.bids.values("firm")).count()
            detail = f"Members that must bid and have not: {owing}."
            yield todo(
                f"{auction.title} is {auction.state}", "Watch", detail=detail, due=auction.expires_at, waiting=True
            )
    idle_portfolios = Portfolio.objects.filter(case__in=case_selectors.cases(actor).filter(closed_at=None)).exclude(
        pk__in=[auction.portfolio_id for auction in running]
    )
    for portfolio in idle_portfolios.select_related("case__book", "case__defaulter").prefetch_related("disposals"):
        if portfolio.held and actor.is_officer:
            yield Todo(
                f"Auction the {portfolio.segment} portfolio of {portfolio.case.defaulter}",
                "Set up auction",
                reverse("auctions:create", args=[portfolio.pk]),
                book=portfolio.case.book,
                case_id=portfolio.case_id,
            )


def _for_firm(actor: Person) -> Iterator[Todo]:
    for auction in selectors.auctions(actor).filter(state__in=(*SEALED, State.CLOSED)):
        todo, has_bid = _todo(auction), auction.bids.filter(firm=actor.firm_id).exists()
        if has_bid:
            yield todo(f"Your firm has bid in {auction.title}", "View", detail="Wait for the result.", waiting=True)
        elif auction.state in SEALED and not auction.is_closing:
            verb = "must" if selectors.participants(actor, auction).get().minimum else "may"
            action = "Read terms and bid" if actor.bids_in(auction.segment) else "Read terms"
            yield todo(f"Your firm {verb} bid in {auction.title}", action, due=auction.expires_at)
