"""The list of sales, and one sale as staff or an invited firm sees it."""

import uuid
from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render

from cases.services import looking
from core import approvals, notices
from core.errors import Refused
from core.forms import form_page, posted
from members import selectors as member_selectors
from members.access import Request
from members.services import proposals
from sales import listings, outcome, sealing, selectors
from sales.forms import AcceptanceForm, QuoteForm
from sales.models import PendingQuote, Sale, Stage
from sales.rules import lines
from sales.services import accepting


def sale_list(request: Request) -> HttpResponse:
    actor, firms = request.user, member_selectors.firms(request.user).filter(clears_through=None)
    empty = "None yet. A sale begins on a case's page." if actor.is_staff else "Your firm has not been asked to quote."
    context = {
        "sales": listings.sales(selectors.sales(actor), empty=empty),
        "sheets": listings.sheets(firms, selectors.sheets(actor)),
    }
    return render(request, "sales/list.html", context)


def frame(sale: Sale) -> dict[str, Any]:
    """Without the case, whose page and defaulter are not for firms."""
    return {"sale": sale, "book": sale.case.book, "state": listings.state(sale)}


def sale_page(request: Request, sale_id: UUID) -> HttpResponse:
    actor, sale = request.user, selectors.current(request.user, sale_id)
    notices.mark_read(actor=actor, link=sale.address)
    offers, context = selectors.offers(actor, sale), frame(sale)
    if numbers := selectors.may_see_lots(actor, sale):
        looking.record(actor=actor, portfolio=sale.portfolio)
        context |= {"lots": listings.on_offer(sale, numbers), "trades": listings.trades(sale, numbers)}
    context["deals"] = listings.deals(selectors.deals(actor, sale), for_staff=actor.is_staff)
    if actor.is_staff:
        return _for_staff(request, sale, context | {"progress": listings.progress(sale, [each for each, _ in offers])})
    quoted = [(offer, line) for offer, own in offers for line in own or []]
    done = {line.lot for _, line in quoted}
    context |= {
        "own": [
            (offer, sale.by_number[line.lot], lines.restate(sale.by_number[line.lot].rule, line))
            for offer, line in quoted
        ],
        "form": QuoteForm(lots=[lot for number, lot in sale.by_number.items() if number not in done]),
        "pending": [_pending(each) for each in selectors.pending_quotes(actor, sale)],
        "is_walled": selectors.is_walled(actor, sale),
        "is_trader": actor.bids_in(sale.portfolio.segment),
    }
    return render(request, "sales/firm.html", context)


def _pending(pending: PendingQuote) -> dict[str, Any]:
    quoted = [(pending.sale.by_number[line.lot], line) for line in sealing.unseal_pending(pending)]
    return {
        "entered_by": pending.entered_by,
        "restated": [(lot, lines.restate(lot.rule, line)) for lot, line in quoted],
        "typed": QuoteForm.as_typed(quoted),
        "key": uuid.uuid4(),
    }


def _for_staff(request: Request, sale: Sale, context: dict[str, Any]) -> HttpResponse:
    context |= {"case": sale.case, "waiting": approvals.waiting(accepting.ACCEPT, sale.pk)}
    if not hasattr(sale, "unsealing"):
        return render(request, "sales/staff.html", context)
    best = outcome.of(sale)
    context |= {"ranking": listings.ranking(best), "warnings": accepting.warnings(sale)}
    if sale.state == Stage.CLOSED:
        try:
            accepting.check(sale)
            context |= {"limit": best.limit(), "instead": accepting.instead(sale), "traded": best.traded}
        except Refused as refusal:
            context["warnings"].append(refusal.message)

    def submit(data: dict[str, Any]) -> HttpResponse:
        return redirect(proposals.address(accepting.propose(actor=request.user, sale=sale, **data)))

    form = AcceptanceForm(best=best, **posted(request))
    if (limit := context.get("limit")) and request.user.is_officer and not context["waiting"]:
        has_choice = "lots" in form.fields or "cash_settle" in form.fields
        context["may_propose"] = has_choice or (best.traded and not limit.excess)
    return form_page(request, form, submit, template="sales/staff.html", **context)
