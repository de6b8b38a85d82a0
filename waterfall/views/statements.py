"""A member's own statement."""

from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import render

from core import listing, notices
from core.errors import NotFound
from members.access import Request
from waterfall import dues, selectors, statement_files
from waterfall.listings import bids
from waterfall.listings import payments as payment_listings
from waterfall.listings import statement as listings
from waterfall.listings.cells import Links


def charge(request: Request, allocation_id: UUID) -> HttpResponse:
    own = selectors.statement(request.user, allocation_id)
    notices.mark_read(actor=request.user, link=request.path)
    case, before = own.allocation.case, statement_files.previous(own)
    context = {
        "own": own,
        "book": case.book,
        "reference": case.reference,
        "versions": [each.allocation for each in selectors.statements(request.user).filter(allocation__case=case)],
        "changes": before and listings.summary(own.content, before),
        "dues": listings.own_dues(dues.of(case, firm=own.firm), case.currency),
        "payments": payment_listings.own(selectors.payments(request.user, case), case.currency),
        "bids": bids.own(case, own.firm),
        **listings.page(own.content, Links({})),
    }
    return render(request, "waterfall/charge.html", context)


def file(request: Request, allocation_id: UUID, firm_id: UUID, extension: str) -> HttpResponse:
    """For the firm itself, and for staff."""
    found = selectors.statement(request.user, allocation_id, firm_id)
    if extension not in statement_files.FILES:
        raise NotFound
    return listing.download(statement_files.FILES[extension](found), statement_files.name(found, extension))
