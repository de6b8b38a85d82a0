"""What an officer does to an auction."""

from collections.abc import Callable
from datetime import timedelta
from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from auctions import selectors
from auctions.forms import InvitationForm, ReleaseForm, TermsForm
from auctions.models import Auction
from auctions.services import accepting, drafting, duties, lifecycle, participation, publishing
from auctions.views.pages import current, frame
from cases import selectors as case_selectors
from core import clock
from core.forms import ReasonForm, form_page, posted
from members.access import Request, require_officer
from members.services import proposals


def _officers_auction(request: Request, auction_id: UUID) -> Auction:
    auction = current(request, auction_id)
    require_officer(request.user)
    return auction


def _step(
    request: Request, auction: Auction, form: forms.Form, do: Callable[[dict[str, Any]], None], **words: Any
) -> HttpResponse:
    """A form that does one thing to an auction and returns to its page."""

    def submit(data: dict[str, Any]) -> HttpResponse:
        do(data)
        return redirect("auctions:auction", auction.pk)

    return form_page(request, form, submit, case=auction.case, **frame(auction), **words)


def create(request: Request, portfolio_id: UUID) -> HttpResponse:
    portfolio = case_selectors.portfolio(request.user, portfolio_id)
    require_officer(request.user)

    def submit(data: dict[str, Any]) -> HttpResponse:
        auction = drafting.create(actor=request.user, portfolio=portfolio, draft=drafting.Draft(**data))
        return redirect("auctions:auction", auction.pk)

    soon = clock.now().replace(second=0, microsecond=0) + timedelta(hours=2)
    expiry = soon - timedelta(minutes=soon.minute % 15)
    initial = {
        "unit_margin": portfolio.margin,
        "expires_at": expiry,
        "accepts_at": expiry + timedelta(minutes=30),
        "settles_at": expiry + timedelta(days=1),
    }
    return form_page(
        request,
        TermsForm(currency=portfolio.currency, initial=initial, **posted(request)),
        submit,
        title=f"Set up an auction of {portfolio.segment}",
        intro="One unit, sealed bids, and the highest takes all. Nobody is told until the terms are published.",
        button="Save draft",
        case=portfolio.case,
        book=portfolio.case.book,
    )


def edit(request: Request, auction_id: UUID) -> HttpResponse:
    auction = _officers_auction(request, auction_id)
    initial = vars(drafting.draft_of(auction))
    return _step(
        request,
        auction,
        TermsForm(currency=auction.currency, initial=initial, **posted(request)),
        lambda data: drafting.edit(actor=request.user, auction=auction, draft=drafting.Draft(**data)),
        title="Edit the terms",
        button="Save draft",
    )


def release(request: Request, auction_id: UUID, firm_id: UUID) -> HttpResponse:
    auction = _officers_auction(request, auction_id)
    participant = selectors.participant(request.user, auction, firm_id)
    return _step(
        request,
        auction,
        (ReasonForm if participant.releasable else ReleaseForm)(**posted(request)),
        lambda data: duties.release(actor=request.user, participant=participant, **data),
        title=f"Release {participant.firm}",
        intro=f"{participant.why} Once released it may still bid, but is not graded.",
        button="Release",
    )


def invite(request: Request, auction_id: UUID, firm_id: UUID) -> HttpResponse:
    auction = _officers_auction(request, auction_id)
    participant = selectors.participant(request.user, auction, firm_id)
    return _step(
        request,
        auction,
        InvitationForm(**posted(request)),
        lambda data: participation.invite(actor=request.user, participant=participant, reason=data["reason"]),
        title=f"Invite {participant.firm}",
        intro=f"{participant.why} Once invited it may bid, but need not, and is not graded.",
        button="Invite",
    )


def restore(request: Request, auction_id: UUID, firm_id: UUID) -> HttpResponse:
    auction = _officers_auction(request, auction_id)
    participant = selectors.participant(request.user, auction, firm_id)
    return _step(
        request,
        auction,
        forms.Form(**posted(request)),
        lambda data: duties.restore(actor=request.user, participant=participant),
        title=f"Restore {participant.firm}",
        intro=f"This undoes your decision ({participant.decision}), and goes back to what the rules propose.",
        button="Restore",
    )


def cancel(request: Request, auction_id: UUID) -> HttpResponse:
    auction = _officers_auction(request, auction_id)
    return _step(
        request,
        auction,
        ReasonForm(**posted(request)),
        lambda data: lifecycle.cancel(actor=request.user, auction=auction, **data),
        title=f"Cancel {auction.title}",
        intro="Its bids are released and never unsealed, and nobody is graded. This cannot be undone.",
        button="Cancel the auction",
        danger=True,
    )


@require_POST
def publish(request: Request, auction_id: UUID) -> HttpResponse:
    return redirect(proposals.address(publishing.propose(actor=request.user, auction=current(request, auction_id))))


@require_POST
def accept(request: Request, auction_id: UUID) -> HttpResponse:
    return redirect(proposals.address(accepting.propose(actor=request.user, auction=current(request, auction_id))))
