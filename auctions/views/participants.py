"""What staff decide about one firm's place."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import render

from auctions import selectors
from auctions.forms import InvitationForm, MinimumForm, ReleaseForm
from auctions.listings import overview
from auctions.models import UNFINISHED, Auction, Participant, State
from auctions.services import duties, participation
from auctions.views.pages import current, frame
from auctions.views.steps import officers_auction, step
from core.errors import NotFound
from core.forms import ReasonForm, posted
from members.access import Request


@dataclass(frozen=True)
class Decision:
    label: str
    effect: str
    service: Callable[..., None]
    form: type[forms.Form] = ReasonForm


DECISIONS = {
    "release": Decision("Release", "Once released it may still bid, but is not graded.", duties.release),
    "adjust": Decision(
        "Adjust the minimum", "Trade count and notional may weigh as well as margin.", duties.adjust, MinimumForm
    ),
    "invite": Decision("Invite", "Once invited it may bid, but need not, and is not graded.", participation.invite),
    "appoint": Decision(
        "Appoint", "If too few have opted in. It must then bid, and the minimums are shared anew.", duties.appoint
    ),
    "restore": Decision("Restore", "This goes back to what the rules propose.", duties.restore, forms.Form),
    "waive": Decision(
        "Waive the minimum", "Lower it, or set it to 0 so that it is not graded.", participation.waive, MinimumForm
    ),
    "suspend": Decision(
        "Suspend",
        "Only for serious cause. Its bids do not count, it is not graded, and its clients are suspended with it. "
        "The firm reads the reason.",
        participation.suspend,
    ),
    "reinstate": Decision("Reinstate", "It can bid again, and its earlier bids count.", participation.reinstate),
}


def _on_offer(auction: Auction, place: Participant) -> list[str]:
    draft = auction.state == State.DRAFT
    in_time = draft or auction.is_running
    applies = {
        "release": draft and place.minimum,
        "adjust": draft and place.mandatory and not auction.is_single,
        "invite": in_time and not place.invited and not auction.is_hedging,
        "appoint": draft and auction.is_hedging and not place.mandatory and not place.is_client,
        "restore": draft and place.decision,
        "waive": not draft and place.minimum,
        "suspend": place.invited and not place.suspension,
        "reinstate": in_time and place.suspension,
    }
    return [verb for verb in DECISIONS if applies[verb] and auction.state in UNFINISHED]


def participant(request: Request, auction_id: UUID, firm_id: UUID) -> HttpResponse:
    auction = current(request, auction_id)
    place = selectors.participant(request.user, auction, firm_id)
    context = {
        "place": place,
        "duty": overview.duty(place),
        "contact": overview.contact(place.firm),
        "decisions": {verb: DECISIONS[verb] for verb in _on_offer(auction, place) if request.user.is_officer},
    }
    return render(request, "auctions/participant.html", frame(auction) | context)


def decide(request: Request, auction_id: UUID, firm_id: UUID, verb: str) -> HttpResponse:
    auction = officers_auction(request, auction_id)
    place = selectors.participant(request.user, auction, firm_id)
    if (decision := DECISIONS.get(verb)) is None:
        raise NotFound
    form = decision.form
    if verb == "release" and not place.releasable:
        form = ReleaseForm
    elif verb == "invite" and not place.is_client:  # a client gives its undertaking in the product
        form = InvitationForm

    def do(data: dict[str, Any]) -> None:
        data.pop("undertaking", None)
        decision.service(actor=request.user, participant=place, **data)

    return step(
        request,
        auction,
        form(**posted(request)),
        do,
        title=f"{decision.label}: {place.firm}",
        intro=f"{place.why} {decision.effect}",
        button=decision.label,
        danger=verb == "suspend",
    )
