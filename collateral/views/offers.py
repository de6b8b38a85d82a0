"""What a receiving member sees: only the clients that are offered to it."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from collateral import board, listings, selectors
from collateral.models import PENDING, Porting, Transfer
from collateral.services import transfers
from core.errors import Conflict, Refused
from core.rules.chain import digest
from members.access import Request
from members.models import Role


def _answer(request: Request, offered: list[Transfer]) -> HttpResponse:
    if request.POST.get("answer") not in ("accept", "decline"):
        raise Refused("Choose to accept or to decline.", field="answer")
    accept = request.POST["answer"] == "accept"
    transfers.answer(actor=request.user, transfers=offered, accept=accept)
    which = offered[0].client.name if len(offered) == 1 else f"{len(offered):,} clients"
    messages.success(request, f"Your firm has {'accepted' if accept else 'declined'} {which}.")
    return redirect("collateral:offers")


def offers(request: Request) -> HttpResponse:
    if request.user.is_staff:
        return redirect("collateral:pools")
    found = list(selectors.transfers(request.user))
    waiting: dict[Porting, list[Transfer]] = {}
    for each in found:
        if each.state == Transfer.State.OFFERED and each.porting.is_open:
            waiting.setdefault(each.porting, []).append(each)
    # An answer to all names the very offers that were on the page.
    batches = {digest([str(each.pk) for each in offered]): offered for offered in waiting.values()}
    if request.method == "POST":
        if request.POST.get("basis") not in batches:
            raise Conflict("The offers have changed, or the period has ended, since you opened the page. Look again.")
        return _answer(request, batches[request.POST["basis"]])
    books = {each.porting.case.book for each in found}
    context = {
        "book": books.pop() if len(books) == 1 else None,
        "batches": batches,
        "manages": request.user.has(Role.MANAGER),
        "offers": board.offers(request.user, found),
    }
    return render(request, "collateral/offers.html", context)


def offer(request: Request, transfer_id: UUID) -> HttpResponse:
    transfer = selectors.transfer(request.user, transfer_id)
    if request.method == "POST":
        return _answer(request, [transfer])
    if request.user.is_staff:
        return redirect("collateral:client", transfer.client_id)
    shown = selectors.shows_figures(request.user, transfer)
    if shown:
        transfers.record_look(actor=request.user, porting=transfer.porting, client=transfer.client)
    context = {
        "book": transfer.porting.case.book,
        "transfer": transfer,
        "state": board.receivers_badge(transfer),
        "pending": transfer.state in PENDING and transfer.porting.is_open,
        "manages": request.user.has(Role.MANAGER),
        "short": max(transfer.client.margin - transfer.collateral, 0),
        "positions": listings.positions(transfer.client) if shown else None,
    }
    return render(request, "collateral/offer.html", context)
