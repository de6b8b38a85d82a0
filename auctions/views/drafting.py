"""Setting an auction up."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_POST

from auctions import consultation, holdings
from auctions.forms import TermsForm
from auctions.rules.auction import Format
from auctions.services import drafting, publishing, templates
from auctions.views.pages import current
from auctions.views.steps import officers_auction, step
from cases import selectors as case_selectors
from core.forms import form_page, posted
from dmc import advice
from members.access import Request, require_officer
from members.services import proposals

_INTROS = {
    Format.SINGLE_UNIT: "One unit, sealed bids, and the highest takes all.",
    Format.TWO_WAY: "Identical units. Bidders quote a bid and an ask, and do not learn the side.",
    Format.BONDS: "The cluster's long positions, in identical units. The highest bids win.",
    Format.HEDGING: "A hedge in identical units, for the firms that opted in. They do not learn the side.",
}


def create(request: Request, portfolio_id: UUID) -> HttpResponse:
    portfolio, actor = case_selectors.portfolio(request.user, portfolio_id), request.user
    require_officer(actor)
    case, segment, formats = portfolio.case, portfolio.segment, drafting.formats(portfolio)
    advised = advice.recommendation(case, segment, request.GET.get("recommendation"))
    earlier, last_look = holdings.last_auction(portfolio), "last_look" in request.GET
    usual = Format.HEDGING if advised and consultation.is_hedge(advised) else earlier.kind if earlier else formats[0]
    kind = next((each for each in formats if each == request.GET.get("format")), usual)
    committee = None if last_look else advice.committee_for(segment)
    start = templates.starting_point(portfolio, kind, advised)
    form = TermsForm(portfolio=portfolio, start=start, has_committee=bool(committee), **posted(request))

    def submit(data: dict[str, Any]) -> HttpResponse:
        auction = drafting.create(actor=actor, portfolio=portfolio, draft=form.draft(), last_look=last_look)
        return redirect("auctions:auction", auction.pk)

    what = "a last look at" if last_look else "a hedging auction for" if kind is Format.HEDGING else "an auction of"
    audience = "All members are invited, and none is graded. " if last_look else ""
    return form_page(
        request,
        form,
        submit,
        template="auctions/create.html",
        title=f"Set up {what} {portfolio.title}",
        intro=f"{_INTROS[kind]} {audience}Nobody is told until the terms are published.",
        button="Save draft",
        case=case,
        book=case.book,
        others=[] if last_look else [(each.value, each.label.partition(",")[0]) for each in formats if each != kind],
        committee=committee,
        advised=advised,
        consulted=committee and advice.consulted(case, segment),
        recommendations=[] if advised or last_look else advice.recommendations(case, segment),
    )


def edit(request: Request, auction_id: UUID) -> HttpResponse:
    auction = officers_auction(request, auction_id)
    start, committee = drafting.draft_of(auction), advice.committee_for(auction.segment)
    form = TermsForm(portfolio=auction.portfolio, start=start, has_committee=bool(committee), **posted(request))
    return step(
        request,
        auction,
        form,
        lambda data: drafting.edit(actor=request.user, auction=auction, draft=form.draft()),
        title="Edit the terms",
        button="Save draft",
    )


@require_POST
def save_template(request: Request, auction_id: UUID) -> HttpResponse:
    templates.save(actor=request.user, auction=officers_auction(request, auction_id))
    messages.success(request, "The group's next auctions of this format start from these units, times and terms.")
    return redirect("auctions:auction", auction_id)


@require_POST
def publish(request: Request, auction_id: UUID) -> HttpResponse:
    return redirect(proposals.address(publishing.propose(actor=request.user, auction=current(request, auction_id))))
