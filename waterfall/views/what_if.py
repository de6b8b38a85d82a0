"""What-ifs. Their figures travel by POST, so that no assumed price reaches an address, a log or the database."""

from typing import Any
from uuid import UUID, uuid4

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.debug import sensitive_post_parameters

from cases import selectors as case_selectors
from core import listing
from core.forms import form_page, posted
from core.listing import Cell, Table
from core.rules.money import Amount
from members.access import Request
from waterfall import chart, own_what_if, selectors, what_if
from waterfall.listings import overview
from waterfall.listings.cells import Links, amount
from waterfall.rules.bid_cost import Cost, Known
from waterfall.rules.documents import write_totals
from waterfall.what_if_forms import BidForm, CaseForm


@sensitive_post_parameters()
def case_what_if(request: Request, case_id: UUID) -> HttpResponse:
    case = case_selectors.case(request.user, case_id)
    sliding, page = "HX-Request" in request.headers and request.method == "POST", request.POST.get("page", "")[:40]
    copy = what_if.kept(request.user, case, page) if sliding and page else what_if.WhatIf(request.user, case)
    links = Links(selectors.members_by_key(request.user))
    form = CaseForm(copy=copy, firms=links.firms, **posted(request))
    actual = write_totals(copy.actual)
    output = write_totals(copy.run(form.changes())) if form.is_valid() else actual
    differences = overview.differences(actual, output, links, words=("Bears less", "Bears more"))
    if form.is_valid() and "download" in request.POST:
        return listing.download(overview.by_member(output, links).file("xlsx"), case.book.marked("what-if.xlsx"))
    context = {
        "case": case,
        "book": case.book,
        "form": form,
        "page": uuid4(),
        "loss": amount(output["loss"], case.currency),
        "chart": chart.waterfall(output),
        "member_chart": chart.members(output, links),
        "differences": differences,
        "layers": overview.thresholds(output),
    }
    if sliding:
        return render(request, "waterfall/what_if_result.html", context)
    return render(request, "waterfall/what_if.html", context, status=400 if form.errors else 200)


@sensitive_post_parameters()
def bid_what_if(request: Request, auction_id: UUID) -> HttpResponse:
    auction = own_what_if.auction_for(request.user, auction_id)
    known, template = own_what_if.known(request.user, auction), "waterfall/bid_what_if.html"
    form = BidForm(known=known, **posted(request))
    context = {"auction": auction, "book": auction.case.book, "known": known}

    def submit(data: dict[str, Any]) -> HttpResponse:
        return render(
            request, template, context | {"form": form, "costs": _costs(own_what_if.costs(known, **data), known)}
        )

    return form_page(request, form, submit, template=template, **context)


def _costs(costs: list[Cost], known: Known) -> Table:
    def row(cost: Cost) -> list[Cell]:
        charge, weights = cost.charge, cost.outcome.weights
        moved = {"non-bidder": weights.non_bidder, "junior": weights.junior, "senior": weights.senior}
        effect = ["Wins"] * bool(cost.outcome.won) + [f"{round(100 * w)}% {name}" for name, w in moved.items() if w]
        sanctions = charge.penalty_due + charge.fine + charge.residual_claim
        return [
            cost.label,
            None if cost.price is None else Amount(cost.price, known.terms.currency),
            ", ".join(effect) or "Standard",
            *(
                Amount(value, known.terms.clearing_currency)
                for value in (charge.contribution_used, charge.assessment, sanctions, charge.total)
            ),
        ]

    header = ["If", "Price", "Effect", "Contribution used", "Assessment", "Penalties", "Total"]
    return Table("costs", header, [row(cost) for cost in costs], downloadable=False)
