"""An auction's page, for staff and for an invitee."""

from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render

from auctions import listings, selectors
from auctions.forms import PriceForm
from auctions.models import Auction
from auctions.rules.quote import restate
from auctions.services import disclosure, lifecycle
from auctions.services.accepting import ACCEPT
from auctions.services.publishing import PUBLISH
from core import approvals, notices
from core.errors import NotFound
from core.listing import download
from core.rules.money import Amount, parse, times
from members.access import Request
from members.models import Person


def current(request: Request, auction_id: UUID) -> Auction:
    return lifecycle.advance(selectors.auction(request.user, auction_id))


def frame(auction: Auction) -> dict[str, Any]:
    """What every page about an auction shows."""
    return {"auction": auction, "book": auction.case.book, "state": listings.state_badge(auction)}


def auction_list(request: Request) -> HttpResponse:
    empty = "No auction yet." if request.user.is_staff else "Your firm has not been invited to an auction."
    table = listings.auctions(map(lifecycle.advance, selectors.auctions(request.user)), empty=empty)
    return render(request, "auctions/list.html", {"auctions": table})


def auction_page(request: Request, auction_id: UUID) -> HttpResponse:
    auction, actor = current(request, auction_id), request.user
    notices.mark_read(actor=actor, link=request.path)
    rulebook = auction.case.rulebook
    band = times(auction.unit_margin, rulebook.sufficient_band)
    context = frame(auction) | {
        "trade_count": auction.portfolio.trades.count(),
        "terms_number": auction.terms.count(),
        "may_download": selectors.may_download(actor, auction),
        "band": band,
        "far": band + auction.unit_margin,
    }
    if actor.is_staff:
        return render(request, "auctions/staff.html", context | _for_staff(actor, auction))
    return render(request, "auctions/bidder.html", context | _for_firm(actor, auction))


def _for_staff(actor: Person, auction: Auction) -> dict[str, Any]:
    result = selectors.result(actor, auction)
    context = {
        "case": auction.case,
        "waiting": approvals.waiting(PUBLISH, auction.pk) or approvals.waiting(ACCEPT, auction.pk),
        "participants": listings.proposed(actor, auction),
        "refused": auction.refused_bids.select_related("firm"),
        "result": result,
    }
    if result:
        proceeds = parse(result.output["proceeds"], auction.currency)
        loss = auction.portfolio.settlement_value - proceeds
        return context | {"ranking": listings.ranking(actor, auction, result), "proceeds": proceeds, "loss": loss}
    return context | {"progress": listings.progress(actor, auction), "bid_count": auction.bids.count()}


def _for_firm(actor: Person, auction: Auction) -> dict[str, Any]:
    own = selectors.bids(actor, auction)
    return {
        "participant": selectors.participants(actor, auction).get(),
        "own": [
            (seen.bid, restate(Amount(quote.bid, auction.currency))) for seen in own for quote in seen.quotes or []
        ],
        "won": selectors.units_won(actor, auction),
        "is_bidder": actor.bids_in(auction.segment),
        "form": PriceForm(currency=auction.currency),
        "rulebook": auction.case.rulebook,
    }


def portfolio(request: Request, auction_id: UUID, extension: str) -> HttpResponse:
    auction = current(request, auction_id)
    if extension not in ("csv", "xlsx"):
        raise NotFound
    return download(*disclosure.portfolio_file(actor=request.user, auction=auction, extension=extension))
