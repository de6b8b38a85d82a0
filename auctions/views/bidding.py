"""A bid in the browser: enter a price, confirm it, get the receipt."""

import uuid
from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render

from auctions import selectors
from auctions.forms import PriceForm
from auctions.rules.quote import Quote, doubts, restate
from auctions.services import bidding
from auctions.views.pages import current, frame
from core.arrival import arrived_at
from core.errors import Conflict
from core.forms import form_page, posted
from core.rules.money import Amount, parse, plain
from members.access import Request


def review(request: Request, auction_id: UUID) -> HttpResponse:
    """Read the price back to the bidder. Nothing is stored: the price travels in the form alone."""
    auction = current(request, auction_id)
    bidding.require_bidder(request.user, auction)
    form = PriceForm(currency=auction.currency, **posted(request))

    def submit(data: dict[str, Any]) -> HttpResponse:
        if "change" in request.POST:
            return render(request, "auctions/price.html", frame(auction) | {"form": form})
        price = Amount(data["price"], auction.currency)
        context = {
            "typed": request.POST["price"],
            "price": plain(*price),
            "restated": restate(price),
            "doubts": doubts(price, value=auction.portfolio.settlement_value, margin=auction.unit_margin),
            "key": uuid.uuid4(),
        }
        return render(request, "auctions/confirm.html", frame(auction) | context)

    return form_page(request, form, submit, template="auctions/price.html", **frame(auction))


def place(request: Request, auction_id: UUID) -> HttpResponse:
    auction = selectors.auction(request.user, auction_id)
    if request.method != "POST":
        return redirect("auctions:auction", auction.pk)
    bidding.require_bidder(request.user, auction)
    price = Amount(parse(request.POST.get("price"), auction.currency), auction.currency)
    try:
        bid = bidding.place(
            actor=request.user,
            auction=auction,
            quotes=[Quote(1, price.minor)],
            key=request.POST.get("key", ""),
            received_at=arrived_at(request),
        )
    except Conflict as refusal:
        context = {"refusal": refusal, "price": price}
        return render(request, "auctions/not_placed.html", frame(auction) | context, status=refusal.status)
    return redirect("auctions:receipt", auction.pk, bid.pk)


def receipt(request: Request, auction_id: UUID, bid_id: UUID) -> HttpResponse:
    auction = current(request, auction_id)
    seen = selectors.own_bid(request.user, auction, bid_id)
    context = {
        "bid": seen.bid,
        "restated": [restate(Amount(quote.bid, auction.currency)) for quote in seen.quotes or []],
        "won": selectors.units_won(request.user, auction),
    }
    return render(request, "auctions/receipt.html", frame(auction) | context)
