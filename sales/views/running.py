"""An officer sets a sale up, and ends it."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from cases import selectors as case_selectors
from cases.models import Portfolio
from cases.services import looking
from core.errors import Refused
from core.forms import ReasonForm, form_page, posted
from members.access import Request, require_officer
from sales import eligibility, holdings, listings, lotting, selectors
from sales.forms import SaleForm, TimesForm
from sales.rules.lots import Basis
from sales.rules.positions import described, key
from sales.services import lifecycle, opening

MOST_LISTED = 200


def frame(portfolio: Portfolio) -> dict[str, Any]:
    return {"portfolio": portfolio, "case": portfolio.case, "book": portfolio.case.book}


def choose(request: Request, portfolio_id: UUID) -> HttpResponse:
    """Says whether the portfolio may be sold this way, and lets an officer pick what to sell."""
    portfolio = case_selectors.portfolio(request.user, portfolio_id)
    grounds = eligibility.grounds(portfolio)
    context = frame(portfolio) | {"grounds": listings.grounds(grounds), "allowed": any(each.holds for each in grounds)}
    try:
        held, search = holdings.of(holdings.free(portfolio)), request.GET.get("q", "")
        context["not_whole"] = lotting.why_not_whole(held, lotting.basis_of(portfolio))
        looking.record(actor=request.user, portfolio=portfolio)
        found = [each for each in held.values() if key(search) in key(each.title) and each.position]
        context |= {
            "positions": [(each.name, f"{each.title}, {described(each.position)}") for each in found[:MOST_LISTED]],
            "searchable": search or len(held) > MOST_LISTED,
            "search": search,
            "count": len(found),
        }
    except Refused as refusal:
        # A side that cannot be read bars only the choice of single positions.
        context["obstacle" if "not_whole" not in context else "no_positions"] = refusal.message
    return render(request, "sales/choose.html", context)


def create(request: Request, portfolio_id: UUID) -> HttpResponse:
    portfolio = case_selectors.portfolio(request.user, portfolio_id)
    require_officer(request.user)
    outside, contracts = "outside" in request.GET, request.GET.getlist("lot")
    try:
        if "some" in request.GET and not contracts:
            raise Refused("Tick at least one position.")
        chosen = lotting.chosen(holdings.free(portfolio), contracts)
    except Refused as refusal:
        messages.error(request, refusal.message)
        return redirect("sales:choose", portfolio.pk)

    def submit(data: dict[str, Any]) -> HttpResponse:
        begin = opening.record_outside if outside else opening.ask
        return redirect(begin(actor=request.user, portfolio=portfolio, **data).address)

    form = SaleForm(portfolio=portfolio, chosen=chosen, outside=outside, **posted(request))
    context = frame(portfolio) | {"outside": outside, "asks_all": lotting.basis_of(portfolio) == Basis.SHARE}
    return form_page(request, form, submit, template="sales/create.html", **context)


def extend(request: Request, sale_id: UUID) -> HttpResponse:
    sale = selectors.current(request.user, sale_id)
    require_officer(request.user)

    def submit(data: dict[str, Any]) -> HttpResponse:
        lifecycle.extend(actor=request.user, sale=sale, **data)
        return redirect(sale.address)

    form = TimesForm(initial={"expires_at": sale.expires_at, "accepts_at": sale.accepts_at}, **posted(request))
    return form_page(request, form, submit, title=f"Extend {sale.title}", button="Extend", **frame(sale.portfolio))


def cancel(request: Request, sale_id: UUID) -> HttpResponse:
    sale = selectors.current(request.user, sale_id)
    require_officer(request.user)

    def submit(data: dict[str, Any]) -> HttpResponse:
        lifecycle.cancel(actor=request.user, sale=sale, **data)
        return redirect(sale.address)

    words: dict[str, Any] = {"title": f"Cancel {sale.title}", "button": "Cancel the sale", "danger": True}
    intro = "Every quote is released, and the positions stay held."
    return form_page(request, ReasonForm(**posted(request)), submit, intro=intro, **words, **frame(sale.portfolio))
