"""A form that does one thing to an auction."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect

from auctions.models import Auction
from auctions.views.pages import current, frame
from core.forms import form_page
from core.models import Proposal
from members.access import Request, require_officer
from members.services import proposals


def officers_auction(request: Request, auction_id: UUID) -> Auction:
    auction = current(request, auction_id)
    require_officer(request.user)
    return auction


def step(
    request: Request, auction: Auction, form: forms.Form, do: Callable[[dict[str, Any]], object], **words: Any
) -> HttpResponse:
    """It leads back to the auction, or on to the proposal that it made."""

    def submit(data: dict[str, Any]) -> HttpResponse:
        if isinstance(made := do(data), Proposal):
            return redirect(proposals.address(made))
        return redirect("auctions:auction", auction.pk)

    return form_page(request, form, submit, **{"template": "auctions/step.html"} | frame(auction) | words)
