"""What an officer does to a published auction."""

from datetime import timedelta
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from auctions import selectors
from auctions.forms import AmendmentForm, NewExpiryForm, QualityForm, RejectionForm, ResidualLossForm, TakeUpForm
from auctions.listings.results import bidder
from auctions.models import Auction
from auctions.services import accepting, aftermath, amending, disclosure, lifecycle, reminding, voiding
from auctions.views.pages import current
from auctions.views.steps import officers_auction, step
from core import clock
from core.forms import ReasonForm, posted
from core.rules.money import Amount, parse
from members.access import Request
from members.services import proposals


def amend(request: Request, auction_id: UUID) -> HttpResponse:
    auction = officers_auction(request, auction_id)
    form = AmendmentForm(auction=auction, **posted(request))
    return step(
        request,
        auction,
        form,
        lambda data: amending.propose(
            actor=request.user,
            auction=auction,
            changes=form.changes,
            reason=data["reason"],
            prejudicial=data["prejudicial"],
        ),
        title="Amend the terms",
        intro="An approver must agree before the expiry. To change the format or the units, cancel and start again.",
        button=auction.case.book.proposing,
    )


def _new_expiry(request: Request, auction: Auction) -> NewExpiryForm:
    until = max(auction.expires_at, clock.now()).replace(second=0, microsecond=0) + timedelta(minutes=30)
    return NewExpiryForm(initial={"until": until}, **posted(request))


def extend(request: Request, auction_id: UUID) -> HttpResponse:
    auction = officers_auction(request, auction_id)
    return step(
        request,
        auction,
        _new_expiry(request, auction),
        lambda data: amending.extend(actor=request.user, auction=auction, **data),
        title="Extend the auction",
        intro="It takes effect at once, and all invitees are told. Earlier bids stand.",
        button="Extend",
    )


def reopen(request: Request, auction_id: UUID) -> HttpResponse:
    auction = officers_auction(request, auction_id)
    return step(
        request,
        auction,
        _new_expiry(request, auction),
        lambda data: amending.reopen(actor=request.user, auction=auction, **data),
        title="Reopen the auction",
        intro="Earlier bids stand, and all are sealed again until the new expiry. The record will show who has seen "
        f"them: {', '.join(disclosure.who_saw_bids(auction)) or 'nobody so far'}.",
        button="Reopen",
    )


def cancel(request: Request, auction_id: UUID) -> HttpResponse:
    auction = officers_auction(request, auction_id)
    return step(
        request,
        auction,
        ReasonForm(**posted(request)),
        lambda data: lifecycle.cancel(actor=request.user, auction=auction, **data),
        title=f"Cancel {auction.title}",
        intro="Its bids are released and stay sealed, and nobody is graded. This cannot be undone.",
        button="Cancel the auction",
        danger=True,
    )


@require_POST
def remind(request: Request, auction_id: UUID) -> HttpResponse:
    count = reminding.remind(actor=request.user, auction=current(request, auction_id))
    messages.success(request, f"Firms reminded: {count:,}.")
    return redirect("auctions:auction", auction_id)


def reject(request: Request, auction_id: UUID, bid_id: UUID) -> HttpResponse:
    auction = officers_auction(request, auction_id)
    bid = selectors.any_bid(request.user, auction, bid_id)
    return step(
        request,
        auction,
        RejectionForm(**posted(request)),
        lambda data: voiding.reject(actor=request.user, bid=bid, **data),
        title=f"Reject the bid of {bidder(bid)}",
        intro="It will count as never made, with all its lines. This cannot be undone.",
        button="Reject the bid",
        danger=True,
    )


def waive_spread(request: Request, auction_id: UUID, bid_id: UUID) -> HttpResponse:
    auction = officers_auction(request, auction_id)
    bid = selectors.any_bid(request.user, auction, bid_id)
    return step(
        request,
        auction,
        ReasonForm(**posted(request)),
        lambda data: voiding.waive_spread(actor=request.user, bid=bid, **data),
        title=f"Waive the maximum spread for {bidder(bid)}",
        intro="All lines of this bid will count, and may win. The approver of the result reads your reason.",
        button="Waive",
    )


@require_POST
def accept(request: Request, auction_id: UUID) -> HttpResponse:
    auction, held = current(request, auction_id), "at_stated_time" in request.POST
    return redirect(proposals.address(accepting.propose(actor=request.user, auction=auction, at_stated_time=held)))


def take_up(request: Request, auction_id: UUID) -> HttpResponse:
    auction = officers_auction(request, auction_id)
    result = disclosure.result(actor=request.user, auction=auction)
    fills = result.output["fills"] if result else []
    initial: dict[str, object] = {"price": parse(fills[-1]["price"], auction.currency)} if fills else {}
    initial |= {name: request.GET[name] for name in ("member", "units") if name in request.GET}
    return step(
        request,
        auction,
        TakeUpForm(auction=auction, initial=initial, **posted(request)),
        lambda data: aftermath.propose_take_up(actor=request.user, auction=auction, **data),
        title="Record a voluntary take-up",
        intro=f"Units left unsold: {aftermath.left_unsold(auction):,}. Record only what the member has agreed to.",
        button=auction.case.book.proposing,
    )


def claim(request: Request, auction_id: UUID) -> HttpResponse:
    auction = officers_auction(request, auction_id)
    left = aftermath.left_unsold(auction)
    worth = Amount(auction.sign * auction.unit_value * left, auction.currency)
    return step(
        request,
        auction,
        ResidualLossForm(currency=auction.case.currency, **posted(request)),
        lambda data: aftermath.propose_residual_loss(actor=request.user, auction=auction, **data),
        title="Claim the loss on the unsold units",
        intro=f"The {left:,} unsold units were worth {worth} at the last settlement. Their loss is that, less what "
        "they fetched in the end. It is split among those who missed their minimum, and replaces their fines.",
        button=auction.case.book.proposing,
    )


def quality(request: Request, auction_id: UUID) -> HttpResponse:
    auction = officers_auction(request, auction_id)
    return step(
        request,
        auction,
        QualityForm(currency=auction.currency, initial=vars(auction), **posted(request)),
        lambda data: aftermath.record_quality(actor=request.user, auction=auction, **data),
        title="Record the hedge's quality",
        intro="The portfolio's margin without and with the units that were filled, from the risk system.",
        button="Save",
    )
