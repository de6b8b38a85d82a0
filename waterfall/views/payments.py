"""What members owe in a case, and recording what they pay."""

from typing import Any
from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render

from cases import selectors as case_selectors
from core.errors import NotFound
from core.forms import ReasonForm, form_page, posted
from core.rules.money import Amount
from members import selectors as member_selectors
from members.access import Request, require_officer
from waterfall import dues, selectors
from waterfall.forms import PaymentForm
from waterfall.listings import payments as listings
from waterfall.services import payments
from waterfall.views.changing import officers_case


def overview(request: Request, case_id: UUID) -> HttpResponse:
    case, acting = case_selectors.case(request.user, case_id), request.user.is_officer
    found = dues.of(case)
    context = {
        "case": case,
        "book": case.book,
        "owed": Amount(sum(max(due.outstanding, 0) for due in found), case.currency),
        "overdue": Amount(sum(due.outstanding for due in found if due.overdue), case.currency),
        "owing": Amount(sum(max(-due.outstanding, 0) for due in found), case.currency),
        "dues": listings.dues(found, case, acting=acting),
        "payments": listings.recorded(selectors.payments(request.user, case), case.currency, acting=acting),
    }
    return render(request, "waterfall/payments.html", context)


def pay(request: Request, case_id: UUID, firm_id: UUID, kind: str) -> HttpResponse:
    case, firm = officers_case(request, case_id), member_selectors.firm(request.user, firm_id)
    due = next((each for each in dues.of(case, firm=firm) if each.kind == kind), None)
    if due is None:
        raise NotFound
    sign = -1 if due.outstanding < 0 else 1

    def submit(data: dict[str, Any]) -> HttpResponse:
        amount, reference = sign * data["amount"], data["reference"]
        payments.record(actor=request.user, case=case, firm=firm, kind=kind, amount=amount, reference=reference)
        messages.success(
            request, f"The payment of {Amount(abs(amount), case.currency)} is recorded, and {firm} is told."
        )
        return redirect("waterfall:payments", case.pk)

    form = PaymentForm(currency=case.currency, initial={"amount": abs(due.outstanding)}, **posted(request))
    title = f"Payment {'to' if sign < 0 else 'from'} {firm}: {due.kind.label.lower()}"
    return form_page(request, form, submit, title=title, button="Record", case=case, book=case.book)


def reverse_payment(request: Request, payment_id: UUID) -> HttpResponse:
    payment = selectors.payment(request.user, payment_id)
    require_officer(request.user)
    case = payment.case

    def submit(data: dict[str, Any]) -> HttpResponse:
        payments.reverse_payment(actor=request.user, payment=payment, **data)
        messages.success(request, "The payment is reversed, and is outstanding again.")
        return redirect("waterfall:payments", case.pk)

    intro = (
        f"{payment.firm}, {Amount(payment.amount, case.currency)}, {payment.reference}. Both entries stay on record."
    )
    frame: dict[str, Any] = {"title": "Reverse a payment", "intro": intro, "case": case, "book": case.book}
    return form_page(request, ReasonForm(**posted(request)), submit, button="Reverse", danger=True, **frame)


def carry(request: Request, case_id: UUID, firm_id: UUID) -> HttpResponse:
    case, firm = officers_case(request, case_id), member_selectors.firm(request.user, firm_id)

    def submit(data: dict[str, Any]) -> HttpResponse:
        payments.carry_over(actor=request.user, case=case, firm=firm)
        messages.success(request, f"The assessment is now part of the loss from {firm}.")
        return redirect("waterfall:payments", case.pk)

    intro = "It is settled here and becomes an unpaid amount there, which that default's waterfall then meets."
    frame: dict[str, Any] = {
        "title": f"Carry the unpaid assessment of {firm} into its own case",
        "case": case,
        "book": case.book,
    }
    return form_page(request, forms.Form(**posted(request)), submit, intro=intro, button="Carry over", **frame)
