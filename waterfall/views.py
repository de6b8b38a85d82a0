from fractions import Fraction
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from auctions.rules.documents import TRANCHES
from cases import selectors as case_selectors
from core import approvals, notices
from core.listing import Cell, Table
from members.access import Request
from members.services import proposals
from waterfall import chart, drafts, listings, selectors, services
from waterfall.models import Allocation


def allocation(request: Request, case_id: UUID) -> HttpResponse:
    case = case_selectors.case(request.user, case_id)
    shown = selectors.allocation(request.user, case)
    output = shown.output
    context = {
        "case": case,
        "book": case.book,
        "final": shown if isinstance(shown, Allocation) else None,
        "obstacles": drafts.obstacles(case),
        "waiting": approvals.waiting(services.FINALISE, case.pk),
        "loss": listings.amount(output["loss"], case.currency),
        "uncovered": listings.amount(output["layers"]["uncovered"], case.currency),
        "returned": listings.amount(output["returned_to_estate"], case.currency),
        "chart": chart.waterfall(output),
        "layers": listings.by_layer(output),
        "segments": listings.by_segment(output),
        "members": listings.by_member(output),
        "tranches": listings.member_tranches(output),
    }
    return render(request, "waterfall/allocation.html", context)


@require_POST
def finalise(request: Request, case_id: UUID) -> HttpResponse:
    case = case_selectors.case(request.user, case_id)
    return redirect(proposals.address(services.propose_final(actor=request.user, case=case)))


def charge(request: Request, allocation_id: UUID) -> HttpResponse:
    own = selectors.own_charge(request.user, allocation_id)
    notices.mark_read(actor=request.user, link=request.path)
    currency = own.book.currency
    segments: list[list[Cell]] = [
        [
            segment,
            listings.amount(held, currency),
            *(Fraction(own.given["weights"].get(segment, {}).get(tranche, 0)) for tranche in TRANCHES),
            listings.amount(own.charge["taken_from"][segment], currency),
        ]
        for segment, held in sorted(own.given["contributions"].items())
    ]
    header = ["Segment", "Contribution", "Non-bidder weight", "Junior weight", "Senior weight", "Used"]
    figures = ("contribution_used", "assessment", "penalty", "penalty_offset", "penalty_due", "total")
    context = {
        "own": own,
        "book": own.book,
        "figures": {name: listings.amount(own.charge[name], currency) for name in figures},
        "layers": listings.own_layers(own),
        "segments": Table("segments", header, segments, empty="Your firm held no contribution."),
    }
    return render(request, "waterfall/charge.html", context)
