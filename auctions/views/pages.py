"""An auction's page, its terms and its files."""

from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render

from auctions import papers, roster, selectors, terms
from auctions.listings import overview, units
from auctions.models import SEALED, UNFINISHED, Auction
from auctions.services import disclosure, lifecycle
from auctions.views import firm_page, staff_page
from cases import selectors as case_selectors
from core import notices
from core.errors import NotFound
from core.listing import download
from members.access import Request


def current(request: Request, auction_id: UUID) -> Auction:
    return lifecycle.advance(selectors.auction(request.user, auction_id))


def frame(auction: Auction) -> dict[str, Any]:
    """What every page about an auction shows."""
    return {"auction": auction, "book": auction.case.book, "state": overview.state_badge(auction)}


def with_terms(auction: Auction) -> dict[str, Any]:
    versions = list(auction.terms.order_by("-number"))
    content = versions[0].content if versions else terms.content(auction)
    return frame(auction) | {"versions": versions, "facts": terms.facts(content)}


def auction_list(request: Request) -> HttpResponse:
    empty = "No auction yet." if request.user.is_staff else "Your firm has not been invited to an auction."
    table = overview.auctions(map(lifecycle.advance, selectors.auctions(request.user)), empty=empty)
    return render(request, "auctions/list.html", {"auctions": table})


def auction_page(request: Request, auction_id: UUID) -> HttpResponse:
    auction, actor = current(request, auction_id), request.user
    notices.mark_read(actor=actor, link=request.path)
    if actor.is_staff:
        return render(request, "auctions/staff.html", with_terms(auction) | staff_page.context(actor, auction))
    context = firm_page.context(auction, selectors.own_place(actor, auction), actor)
    return render(request, "auctions/bidder.html", with_terms(auction) | context)


def preview(request: Request, auction_id: UUID, firm_id: UUID) -> HttpResponse:
    """The firm's own page, by the same template, less its prices."""
    auction = current(request, auction_id)
    place = selectors.participant(request.user, auction, firm_id)
    if not place.invited:
        raise NotFound(f"{place.firm} is not invited, so for it this auction does not exist.")
    return render(request, "auctions/bidder.html", with_terms(auction) | firm_page.context(auction, place, None))


def board(request: Request, case_id: UUID) -> HttpResponse:
    """All of a case's auctions, and whom to call."""
    case = case_selectors.case(request.user, case_id)
    found = [lifecycle.advance(each) for each in selectors.auctions(request.user).filter(case=case)]
    cards = []
    for auction in sorted((each for each in found if each.state in UNFINISHED), key=lambda each: each.expires_at):
        standings = roster.standings(auction) if auction.state in SEALED else []
        short = overview.progress(auction, [each for each in standings if each.short], f"short-{auction.reference}")
        cards.append(frame(auction) | staff_page.tally(standings) | {"short": short})
    on_sale = {each.portfolio_id for each in found if each.state in UNFINISHED and not each.is_hedging}
    context = {
        "case": case,
        "book": case.book,
        "cards": cards,
        "finished": overview.auctions((each for each in found if each.state not in UNFINISHED), empty="None yet."),
        "hedges": overview.hedges(found),
        "held": [
            each for each in case.portfolios.prefetch_related("disposals") if each.held and each.pk not in on_sale
        ],
    }
    return render(request, "auctions/board.html", context)


def terms_page(request: Request, auction_id: UUID, number: int) -> HttpResponse:
    auction = current(request, auction_id)
    version = selectors.terms(auction, number)
    context = {"version": version, "facts": terms.facts(version.content)}
    return render(request, "auctions/version.html", frame(auction) | context)


def terms_pdf(request: Request, auction_id: UUID, number: int) -> HttpResponse:
    auction = current(request, auction_id)
    return download(*papers.specific_terms(request.user, auction, selectors.terms(auction, number)))


def confirmation(request: Request, auction_id: UUID) -> HttpResponse:
    return download(*papers.confirmation(request.user, current(request, auction_id)))


def unit(request: Request, auction_id: UUID) -> HttpResponse:
    auction = current(request, auction_id)
    disclosure.look_at_unit(actor=request.user, auction=auction)
    context = {"unit": units.shown(auction)}
    return render(request, "auctions/unit.html", frame(auction) | context)


def portfolio(request: Request, auction_id: UUID, extension: str) -> HttpResponse:
    auction = current(request, auction_id)
    if extension not in ("csv", "xlsx"):
        raise NotFound
    return download(*disclosure.portfolio_file(actor=request.user, auction=auction, extension=extension))
