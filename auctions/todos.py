"""The next step in each auction, for staff and for invitees."""

from collections.abc import Iterator
from functools import cache, partial

from django.urls import reverse

from auctions import coverage, holdings, roster, selectors
from auctions.models import SEALED, UNFINISHED, Auction, Participant, State
from auctions.services import aftermath, drafting
from cases import holding
from cases import selectors as case_selectors
from cases.models import Portfolio
from core import approvals
from core.todo import Todo
from members.models import Firm, Group, Person, Role
from members.rules.segments import group_of


def todos(actor: Person) -> list[Todo]:
    if actor.is_staff:
        return list(_for_staff(actor))
    return [*_for_firm(actor, actor.firm), *_deletions(actor)] if actor.firm else []


def _todo(auction: Auction) -> partial[Todo]:
    return partial(Todo, url=roster.address(auction), book=auction.case.book, case_id=auction.case_id)


def _for_staff(actor: Person) -> Iterator[Todo]:
    running = list(selectors.auctions(actor).filter(state__in=UNFINISHED))
    proposed = set(approvals.pending().values_list("subject", flat=True))
    for auction in running:
        todo, idle = _todo(auction), not actor.is_officer
        if auction.state in SEALED:
            detail = f"Still short of their minimum: {sum(bool(each.short) for each in roster.standings(auction))}."
            title = f"{auction.title} is {auction.state}"
            yield todo(title, "Watch", detail=detail, due=auction.expires_at, waiting=True)
        elif str(auction.pk) in proposed:
            continue
        elif auction.state == State.DRAFT:
            yield todo(f"Publish the terms of {auction.title}", "Review draft", waiting=idle)
        elif auction.acceptance_id:
            yield todo(f"{auction.title} will be accepted at its time", "View", due=auction.accepts_at, waiting=True)
        else:
            yield todo(f"Accept the result of {auction.title}", "Review bids", due=auction.accepts_at, waiting=idle)
    if actor.is_officer:
        yield from _take_ups(actor)
        yield from _unsold(actor, running)


def _take_ups(actor: Person) -> Iterator[Todo]:
    offers = Participant.objects.filter(offered_units__gt=0, auction__in=selectors.auctions(actor))
    for each in offers.select_related("firm", "auction__case__book"):
        if aftermath.may_take_up(each.auction, each.firm) and each.auction.portfolio.held:
            units = f"{each.offered_units:,} unit{'s' * (each.offered_units != 1)}"
            yield _todo(each.auction)(f"{each.firm} offers to take up {units} of {each.auction.title}", "Agree a price")


def _unsold(actor: Person, running: list[Auction]) -> Iterator[Todo]:
    idle = (
        Portfolio.objects.filter(case__in=case_selectors.cases(actor).filter(closed_at=None))
        .exclude(pk__in=[auction.portfolio_id for auction in running])
        .exclude(sales__state__in=("open", "closed"))
    )
    deadlines = cache(holding.deadlines)
    never_auctioned = set(Group.objects.filter(kind=Group.Kind.CASH).values_list("code", flat=True))
    for portfolio in idle.select_related("case__book", "case__defaulter").prefetch_related("disposals"):
        if not portfolio.held or group_of(portfolio.segment) in never_auctioned:
            continue
        due = deadlines(portfolio.case).get(group_of(portfolio.segment))
        todo = partial(Todo, book=portfolio.case.book, case_id=portfolio.case_id, due=due)
        what, url = (
            f"{portfolio.title} portfolio of {portfolio.case.defaulter}",
            reverse("auctions:create", args=[portfolio.pk]),
        )
        earlier = holdings.last_auction(portfolio)
        if earlier and not earlier.is_last_look and drafting.sold_nothing(earlier):
            detail = "Nothing was sold, so all members get a further round."
            yield todo(f"Offer a last look at the {what}", "Set up last look", f"{url}?last_look", detail)
        else:
            yield todo(f"Auction {'the rest of ' * bool(earlier)}the {what}", "Set up auction", url)


def _for_firm(actor: Person, firm: Firm) -> Iterator[Todo]:
    for auction in selectors.auctions(actor).filter(state__in=(*SEALED, State.CLOSED)):
        todo, own, is_bidder = _todo(auction), coverage.standing(auction, firm)[0], actor.bids_in(auction.segment)
        if own is None or selectors.bidding_firm(actor, auction) is None:
            continue
        waiting = selectors.pending_bids(actor, auction).filter(bid=None, discarded=False)
        if auction.is_running and firm.bids_need_second_person and (pending := waiting.first()):
            mine = is_bidder and pending.entered_by_id != actor.pk
            title = f"A bid in {auction.title} is not placed until a second bidder confirms it"
            yield todo(title, "Review and confirm" if mine else "View", due=auction.expires_at, waiting=not mine)
        elif auction.is_running and (own.short or not own.covered):
            detail = "" if auction.is_single or not own.short else f"Units still to bid for: {own.short:,}."
            title = f"Your firm {'must' if own.short else 'may'} bid in {auction.title}"
            action = "Read terms and bid" if is_bidder else "Read terms"
            idle = not (is_bidder or actor.has(Role.MANAGER))
            yield todo(title, action, detail=detail, due=auction.expires_at, waiting=idle)
        elif own.covered:
            yield todo(f"Your firm has bid in {auction.title}", "View", detail="Wait for the result.", waiting=True)


def _deletions(actor: Person) -> Iterator[Todo]:
    if actor.has(Role.BIDDER, Role.MANAGER):
        over = selectors.auctions(actor).exclude(state__in=UNFINISHED)
        over = over.filter(case__closed_at=None, case__book__autopilot=False)
        for auction in over.filter(participants__firm=actor.firm_id, participants__certified_at=None):
            if selectors.must_delete(actor, auction):
                yield _todo(auction)(f"Delete the portfolio data of {auction.title}", "Certify deletion")
