from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.text import slugify

from cases import selectors as case_selectors
from collateral import board, listings, selectors, statements
from collateral.models import PENDING, Client
from collateral.services import transfers
from collateral.statements import Statement
from collateral.views.frame import around
from core.listing import download
from members.access import Request


def _pdf(statement: Statement, name: str) -> HttpResponse:
    return download(statement.pdf(), statement.case.book.marked(f"statement-{statement.case.reference}-{name}.pdf"))


def trustee(request: Request, case_id: UUID) -> HttpResponse:
    case = case_selectors.case(request.user, case_id)
    if not (porting := selectors.portings(request.user).filter(case=case).first()):
        return redirect("collateral:board", case.pk)
    statement = statements.for_trustee(porting)
    if "pdf" in request.GET:
        return _pdf(statement, "trustee")
    return render(request, "collateral/trustee.html", around(porting) | {"statement": statement})


def client(request: Request, client_id: UUID) -> HttpResponse:
    porting, found = selectors.client_in_default(request.user, client_id)
    statement = statements.for_client(porting, found)
    if "pdf" in request.GET:
        return _pdf(statement, slugify(found.key) or "client")
    transfers.record_look(actor=request.user, porting=porting, client=found)
    context = {
        "client": found,
        "statement": statement,
        "acts": request.user.is_officer and porting.is_open and found.state == Client.State.ACTIVE,
        "pending": found.transfers.filter(state__in=PENDING).first(),
        "history": board.history(porting, found),
        "positions": listings.positions(found),
    }
    return render(request, "collateral/client.html", around(porting) | context)
