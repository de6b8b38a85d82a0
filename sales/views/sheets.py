from typing import Any
from uuid import UUID

from django.contrib import messages
from django.forms import model_to_dict
from django.http import HttpResponse
from django.shortcuts import redirect

from core.forms import form_page, posted
from members import selectors as member_selectors
from members.access import Request
from sales import selectors
from sales.forms import SheetForm
from sales.services import sheets


def sheet(request: Request, firm_id: UUID) -> HttpResponse:
    firm = member_selectors.firm(request.user, firm_id)
    kept = selectors.sheets(request.user).filter(firm=firm).first()

    def submit(data: dict[str, Any]) -> HttpResponse:
        sheets.save(actor=request.user, firm=firm, **data)
        messages.success(request, f"The Bond Trading Sheet of {firm} is saved.")
        return redirect("sales:list")

    form = SheetForm(initial=model_to_dict(kept) if kept else {}, **posted(request))
    may_keep = sheets.may_keep(request.user, firm)
    return form_page(request, form, submit, template="sales/sheet.html", firm=firm, may_keep=may_keep)
