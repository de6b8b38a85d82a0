from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from cases import selectors as case_selectors
from core.forms import form_page, posted
from core.listing import Cell, Table
from core.rules.money import Amount
from members.access import Request, require_officer
from sales import holdings, listings, selectors
from sales.forms import HedgeForm, HedgeResultForm
from sales.services import hedging
from sales.views.running import frame


def record(request: Request, portfolio_id: UUID) -> HttpResponse:
    portfolio = case_selectors.portfolio(request.user, portfolio_id)
    require_officer(request.user)

    def submit(data: dict[str, Any]) -> HttpResponse:
        hedge = hedging.record(actor=request.user, portfolio=portfolio, **data)
        messages.success(request, "The hedge is recorded.")
        return redirect(hedge.address)

    last = portfolio.bilateral_hedges.last()
    initial = {"margin_before": last.margin_after if last else holdings.margin(portfolio)}
    form = HedgeForm(currency=portfolio.currency, initial=initial, **posted(request))
    words = {"title": f"Record a hedge of {portfolio.title}", "button": "Record the hedge"}
    intro = "For a hedge that you traded with one firm or on an exchange."
    return form_page(request, form, submit, intro=intro, **words, **frame(portfolio))


def hedge_page(request: Request, hedge_id: UUID) -> HttpResponse:
    hedge = selectors.hedge(request.user, hedge_id)
    currency = hedge.portfolio.currency

    def submit(data: dict[str, Any]) -> HttpResponse:
        hedging.add_result(actor=request.user, hedge=hedge, **data)
        messages.success(request, "The result is added to the loss.")
        return redirect(hedge.address)

    rows: list[list[Cell]] = [["Paid for it", hedge.at, Amount(hedge.paid, currency)]]
    rows += [[each.description, each.at, Amount(each.loss, currency)] for each in hedge.results.all()]
    results = Table("results", ["Item", "Recorded", "Loss"], rows, total=["In all", "", Amount(hedge.loss, currency)])
    context = frame(hedge.portfolio) | {"hedge": hedge, "quality": listings.quality(hedge), "results": results}
    form = HedgeResultForm(currency=currency, **posted(request))
    return form_page(request, form, submit, template="sales/hedge.html", **context)
