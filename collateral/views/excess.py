from collections.abc import Callable
from functools import partial
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from collateral import accounts, selectors
from collateral.forms import AmountForm
from collateral.models import Withdrawal
from collateral.services import excess, guards
from collateral.views.frame import act
from core.forms import ReasonForm, posted
from core.rules.money import Amount
from members.access import Request, require


def _amount_page(request: Request, pool_id: UUID, do: Callable[..., object], done: str, **page: str) -> HttpResponse:
    pool = selectors.pool(request.user, pool_id)
    guards.require_manager(request.user, pool)
    free = Amount(excess.available(pool, accounts.holdings(pool)), pool.currency)
    page["intro"] = f"{free} of unallocated excess is free to move. {page['intro']}"
    return act(
        request, pool, AmountForm(currency=pool.currency, **posted(request)), partial(do, pool=pool), done, **page
    )


def withdraw(request: Request, pool_id: UUID) -> HttpResponse:
    return _amount_page(
        request,
        pool_id,
        excess.ask,
        "Your request waits for the clearing house.",
        title="Withdraw unallocated excess",
        intro="It leaves the pool once the clearing house approves.",
        button="Ask to withdraw",
    )


def to_buffer(request: Request, pool_id: UUID) -> HttpResponse:
    return _amount_page(
        request,
        pool_id,
        excess.move_to_buffer,
        "It is moved to the buffer.",
        title="Move unallocated excess to the buffer",
        intro="The buffer covers any client's shortfall or loss, so move only what is your firm's own.",
        button="Move to the buffer",
    )


def _press(request: Request, withdrawal_id: UUID, do: Callable[..., None], done: str) -> HttpResponse:
    withdrawal = selectors.part(request.user, Withdrawal, withdrawal_id)
    do(actor=request.user, withdrawal=withdrawal)
    messages.success(request, done)
    return redirect(withdrawal.pool.address)


@require_POST
def approve(request: Request, withdrawal_id: UUID) -> HttpResponse:
    return _press(request, withdrawal_id, excess.approve, "The withdrawal is approved and booked.")


@require_POST
def cancel(request: Request, withdrawal_id: UUID) -> HttpResponse:
    return _press(request, withdrawal_id, excess.cancel, "The request is cancelled.")


def reject(request: Request, withdrawal_id: UUID) -> HttpResponse:
    withdrawal = selectors.part(request.user, Withdrawal, withdrawal_id)
    require(request.user, *excess.DECIDERS)
    return act(
        request,
        withdrawal.pool,
        ReasonForm(**posted(request)),
        partial(excess.reject, withdrawal=withdrawal),
        "The withdrawal is rejected.",
        title=f"Reject the withdrawal of {Amount(withdrawal.amount, withdrawal.pool.currency)}",
        intro="The member will read your reason.",
        button="Reject",
    )
