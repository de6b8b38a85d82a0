"""A bid in the browser: enter it, confirm it, get the receipt; and what a bidder can do afterwards."""

import json
import uuid
from collections.abc import Sequence
from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from auctions import coverage, papers, selectors
from auctions.forms import PriceForm, UnitsForm
from auctions.models import Auction, Bid, PendingBid
from auctions.rules.ladder import MAX_LINES
from auctions.rules.quote import Quote, write_quote
from auctions.services import aftermath, bidding, confirming, disclosure, drafts, voiding
from auctions.views.firm_page import doubts_about, spelt_out
from auctions.views.pages import current, frame
from auctions.views.steps import step
from core.arrival import arrived_at
from core.errors import Conflict, NotFound, Refused
from core.forms import form_page, posted
from core.rules.document import Node, load
from core.rules.money import parse, plain
from members.access import Request
from members.models import Firm


def review(request: Request, auction_id: UUID) -> HttpResponse:
    """Read a single price back to the bidder. Nothing is stored: the price travels in the form alone."""
    auction = current(request, auction_id)
    bidder = bidding.require_bidder(request.user, auction)
    if not auction.is_single:
        return redirect("auctions:ladder", auction.pk)
    clients = coverage.standing(auction, bidder.client or bidder.member)[1]
    form = PriceForm(currency=auction.currency, clients=clients, **posted(request))

    def submit(data: dict[str, Any]) -> HttpResponse:
        if "change" in request.POST:
            return render(request, "auctions/price.html", frame(auction) | {"form": form})
        typed = {"typed": request.POST["price"], "price": plain(data["price"], auction.currency)}
        return confirmation_page(request, auction, [Quote(1, data["price"])], data["client"], **typed)

    return form_page(request, form, submit, template="auctions/price.html", **frame(auction))


def confirmation_page(
    request: Request, auction: Auction, quotes: Sequence[Quote], client: Firm | None, **more: Any
) -> HttpResponse:
    context = {
        "lines": spelt_out(auction, quotes),
        "sent": json.dumps([write_quote(quote, auction.currency) for quote in quotes]),
        "client": client,
        "doubts": doubts_about(auction, quotes),
        "warranties": papers.WARRANTIES,
        "key": uuid.uuid4(),
    }
    return render(request, "auctions/confirm.html", frame(auction) | context | more)


def place(request: Request, auction_id: UUID) -> HttpResponse:
    auction = selectors.auction(request.user, auction_id)
    if request.method != "POST":
        return redirect("auctions:auction", auction.pk)
    quotes, seen = _sent_quotes(request, auction), request.POST.get("terms", "")
    try:
        made = confirming.submit(
            actor=request.user,
            auction=auction,
            quotes=quotes,
            key=request.POST.get("key", ""),
            received_at=arrived_at(request),
            client=selectors.own_client(request.user, request.POST.get("client", "")),
            seen_terms=int(seen) if seen.isascii() and seen.isdigit() and len(seen) < 9 else None,
        )
    except NotFound:
        raise
    except Refused as refusal:
        return _not_placed(request, auction, quotes, refusal)
    if not auction.is_single:
        drafts.discard(actor=request.user, auction=auction)
    if isinstance(made, Bid):
        return redirect("auctions:receipt", auction.pk, made.pk)
    messages.warning(request, "NOT placed yet. It counts only when another bidder of your firm confirms it in time.")
    return redirect("auctions:auction", auction.pk)


def _sent_quotes(request: Request, auction: Auction) -> list[Quote]:
    if auction.is_single:
        return [Quote(1, parse(request.POST.get("price"), auction.currency))]
    lines = list(Node(load(request.POST.get("lines", "[]").encode()), "lines").items())
    if not 0 < len(lines) <= MAX_LINES:
        raise Refused(f"A bid has 1 to {MAX_LINES} lines.", field="lines")
    return [
        Quote(
            line.get("units").integer(),
            line.get("bid").amount(auction.currency, signed=True),
            line.get("ask").amount(auction.currency, signed=True) if auction.is_two_sided else None,
            line.get("all_or_nothing", False).boolean(),
        )
        for line in lines
    ]


def _not_placed(request: Request, auction: Auction, quotes: Sequence[Quote], refusal: Refused) -> HttpResponse:
    context = {"refusal": refusal, "lines": spelt_out(auction, quotes)}
    return render(request, "auctions/not_placed.html", frame(auction) | context, status=refusal.status)


def _pending(request: Request, auction_id: UUID, pending_id: UUID) -> PendingBid:
    return selectors.pending_bid(request.user, selectors.auction(request.user, auction_id), pending_id)


@require_POST
def confirm(request: Request, auction_id: UUID, pending_id: UUID) -> HttpResponse:
    pending = _pending(request, auction_id, pending_id)
    try:
        bid = confirming.confirm(actor=request.user, pending=pending, received_at=arrived_at(request))
    except NotFound:
        raise
    except Refused as refusal:
        return _not_placed(request, pending.auction, confirming.quotes_of(pending), refusal)
    return redirect("auctions:receipt", auction_id, bid.pk)


@require_POST
def discard(request: Request, auction_id: UUID, pending_id: UUID) -> HttpResponse:
    confirming.discard(actor=request.user, pending=_pending(request, auction_id, pending_id))
    return redirect("auctions:auction", auction_id)


def receipt(request: Request, auction_id: UUID, bid_id: UUID) -> HttpResponse:
    auction = current(request, auction_id)
    seen = selectors.own_bid(request.user, auction, bid_id)
    won = selectors.units_won(request.user, auction)
    context = {"bid": seen.bid, "lines": spelt_out(auction, seen.quotes or []), "decided": won is not None, "wins": won}
    return render(request, "auctions/receipt.html", frame(auction) | context)


def revoke(request: Request, auction_id: UUID, bid_id: UUID) -> HttpResponse:
    auction = current(request, auction_id)
    bid = selectors.own_bid(request.user, auction, bid_id).bid
    return step(
        request,
        auction,
        forms.Form(**posted(request)),
        lambda data: voiding.revoke(actor=request.user, bid=bid),
        title="Revoke this bid",
        intro="It will count as never made. If your firm must bid, it still must, and a new bid takes a new place "
        "in the order of receipt.",
        button="Revoke the bid",
        danger=True,
    )


@require_POST
def certify(request: Request, auction_id: UUID) -> HttpResponse:
    disclosure.certify(actor=request.user, auction=current(request, auction_id))
    return redirect("auctions:auction", auction_id)


def offer_take_up(request: Request, auction_id: UUID) -> HttpResponse:
    auction = current(request, auction_id)
    bidder = bidding.require_bidder(request.user, auction)
    if bidder.client or not (most := aftermath.may_take_up(auction, bidder.member)):
        raise Conflict("Your firm has no missed units to take up.")

    def offer(data: dict[str, Any]) -> None:
        aftermath.offer_take_up(actor=request.user, auction=auction, **data)
        messages.success(request, "The clearing house has your offer, and will call you to agree the price.")

    return step(
        request,
        auction,
        UnitsForm(initial={"units": most}, **posted(request)),
        offer,
        title="Offer to take up unsold units",
        intro="Each unit that your firm takes lowers its share of any claim for the loss on the unsold units. It does "
        "not lower a fine. Nothing is binding until you have agreed the price with the clearing house.",
        button="Send the offer",
    )
