from decimal import Decimal
from functools import partial
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from cases import selectors as case_selectors
from collateral import accounts, cover, listings, selectors
from collateral.forms import ModelForm, RateForm
from collateral.models import ExchangeRate, Withdrawal
from collateral.rules.pool import ASSUMED, VALUE
from collateral.services import excess
from collateral.services import pools as service
from collateral.views.frame import act, around
from core.forms import form_page, posted
from core.listing import Cell, Table
from core.models import Book
from members.access import Request, require_officer
from members.models import Role


def _query(book: Book) -> str:
    return f"?book={book.pk}" if book.is_drill else ""


def pools(request: Request) -> HttpResponse:
    actor, found = request.user, selectors.pools(request.user)
    if actor.is_staff:
        book = case_selectors.book(actor, request.GET.get("book"))
        found = found.filter(book=book)
    else:
        book, found = Book.real(), selectors.current_pools(actor)
        offered = selectors.transfers(actor).exists()
        if len(found) + offered == 1:
            return redirect("collateral:offers" if offered else found[0].address)
    rates: list[list[Cell]] = [
        [code, Decimal(each.rate), each.at] for code, each in ExchangeRate.latest_of(book).items()
    ]
    context = {
        "book": book,
        "query": _query(book),
        "pools": listings.pools(found),
        "rates": Table("rates", ["Currency", f"{book.currency} for 1", "Set"], rates, empty="No rate is set."),
    }
    return render(request, "collateral/pools.html", context)


def open_pool(request: Request) -> HttpResponse:
    require_officer(request.user)
    book = case_selectors.book(request.user, request.GET.get("book"))

    def submit(data: dict[str, Any]) -> HttpResponse:
        pool = service.open_pool(actor=request.user, book=book, **data)
        messages.success(request, "The pool is open. Next, load its clients.")
        return redirect(pool.address)

    form = ModelForm(book=book, initial=request.GET.dict(), **posted(request))
    return form_page(request, form, submit, title="Open a client pool", button="Open pool", book=book)


def rate(request: Request) -> HttpResponse:
    require_officer(request.user)
    book = case_selectors.book(request.user, request.GET.get("book"))

    def submit(data: dict[str, Any]) -> HttpResponse:
        service.set_rate(actor=request.user, book=book, **data)
        messages.success(request, "The rate is set. It counts until you set another.")
        return redirect(reverse("collateral:pools") + _query(book))

    form = RateForm(book=book, initial={"currency": "USD"}, **posted(request))
    return form_page(request, form, submit, title="Set an exchange rate", button="Set rate", book=book)


def pool(request: Request, pool_id: UUID) -> HttpResponse:
    actor, found = request.user, selectors.pool(request.user, pool_id)
    held, case = accounts.holdings(found), found.case
    covers, frozen = cover.covers(found, held), hasattr(found, "porting") or (case and case.closed_at)
    context = {
        "book": found.book,
        "pool": found,
        "in_default": case,
        "case": case if actor.is_staff else None,
        "loads": actor.is_officer and not frozen,
        "manages": actor.has(Role.MANAGER) and found.is_lsoc and not case,
        "decides": actor.has(*excess.DECIDERS),
        "held": held,
        "values": held.total(VALUE),
        "assumed": held.total(ASSUMED),
        "short": sum(each.short for each in covers),
        "call": found.open_call(),
        "waiting": found.withdrawals.filter(state=Withdrawal.State.WAITING).select_related("by").order_by("at"),
        "chart": cover.chart(covers, found.currency),
        "clients": listings.clients(found, covers),
        **{name: getattr(listings, name)(found) for name in ("calls", "runs", "reports", "withdrawals", "elections")},
    }
    return render(request, "collateral/pool.html", context)


def elect(request: Request, pool_id: UUID) -> HttpResponse:
    found = selectors.pool(request.user, pool_id)
    require_officer(request.user)
    initial = {"model": found.model, "tolerance": found.tolerance}
    form = ModelForm(book=found.book, pool=found, initial=initial, **posted(request))
    page = {"title": "Change the model or tolerance", "button": "Record change"}
    return act(request, found, form, partial(service.elect, pool=found), "The change is recorded.", **page)


def ledger(request: Request, pool_id: UUID) -> HttpResponse:
    found = selectors.pool(request.user, pool_id)
    context = {"entries": listings.entries(found), "most": f"{listings.ENTRIES:,}"}
    return render(request, "collateral/ledger.html", around(found) | context)
