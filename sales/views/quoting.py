"""A quote in the browser: enter prices, confirm them, get the receipt."""

import uuid
from datetime import datetime
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from core import listing
from core.arrival import arrived_at
from core.errors import Refused
from core.forms import form_page, posted
from core.rules.chain import canonical
from members.access import Request
from sales import holdings, sealing, selectors
from sales.forms import QuoteForm
from sales.models import Offer, Sale
from sales.rules import lines
from sales.services import quoting
from sales.views.pages import frame


def review(request: Request, sale_id: UUID) -> HttpResponse:
    """Read the prices back. Nothing is stored: they travel in the form alone."""
    sale = selectors.current(request.user, sale_id)
    if not sale.takes_quotes:
        return redirect(sale.address)
    return _quote(request, sale, None)


def place(request: Request, sale_id: UUID) -> HttpResponse:
    return _quote(request, selectors.sale(request.user, sale_id), arrived_at(request))


def _quote(request: Request, sale: Sale, received_at: datetime | None) -> HttpResponse:
    quoting.require_trader(request.user, sale)
    # Only the lots that the firm's own form had: those already quoted stay out, and none shows after the deadline.
    form = QuoteForm(lots=[lot for n, lot in sale.by_number.items() if f"price-{n}" in request.POST], **posted(request))
    if not form.lots:
        return redirect(sale.address)

    def submit(data: dict[str, Any]) -> HttpResponse:
        try:
            quoted = quoting.read(sale, data["lines"])
        except Refused as refusal:
            raise Refused(refusal.message, field=form.field_of(refusal.field)) from None
        if received_at:
            key = request.POST.get("key", "")
            offer = quoting.place(actor=request.user, sale=sale, lines=data["lines"], key=key, received_at=received_at)
            if isinstance(offer, Offer):
                return redirect("sales:receipt", sale.pk, offer.pk)
            messages.warning(request, "NOT placed yet. It counts only when another bidder of your firm confirms it.")
            return redirect(sale.address)
        if "discard" in request.POST:
            quoting.discard(actor=request.user, sale=sale, lines=data["lines"])
            return redirect(sale.address)
        if "change" in request.POST:
            return render(request, "sales/quote.html", frame(sale) | {"form": form})
        margin, chosen = holdings.margin(sale.portfolio), [(sale.by_number[line.lot], line) for line in quoted]
        restated = [
            (lot, lines.restate(lot.rule, line), lines.doubts(lot.rule, line, margin=margin)) for lot, line in chosen
        ]
        context = {
            "form": form,
            "restated": restated,
            "key": uuid.uuid4(),
            "doubted": any(each[2] for each in restated),
        }
        return render(request, "sales/confirm.html", frame(sale) | context)

    return form_page(request, form, submit, template="sales/quote.html", **frame(sale))


def receipt(request: Request, sale_id: UUID, offer_id: UUID) -> HttpResponse:
    sale = selectors.current(request.user, sale_id)
    offer = selectors.own_offer(request.user, sale, offer_id)
    if "signed" in request.GET:
        name = sale.case.book.marked(f"receipt-{sale.reference}.json")
        return listing.download(canonical(sealing.opened_receipt(offer)), name)
    quoted = [(sale.by_number[line.lot], line) for line in sealing.unseal(offer)]
    restated = [(lot, lines.restate(lot.rule, line)) for lot, line in quoted]
    return render(request, "sales/receipt.html", frame(sale) | {"offer": offer, "restated": restated})
