"""The ladder editor. Its script only fills cells and asks for this same check, so the page works without it."""

from dataclasses import replace
from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render

from auctions import coverage, editor, selectors
from auctions.forms import DECIMALS, ClientForm, table_data
from auctions.layouts import LADDER
from auctions.models import Auction
from auctions.rules.ladder import MAX_LINES, Limits
from auctions.services import bidding, drafts
from auctions.views.bidding import confirmation_page
from auctions.views.pages import current, with_terms
from core import previews
from core.errors import Refused
from core.tables import Options
from members.access import Request

SPARE_ROWS = 3


def ladder(request: Request, auction_id: UUID) -> HttpResponse:
    auction, actor = current(request, auction_id), request.user
    bidder = bidding.require_bidder(actor, auction)
    if selectors.bidding_firm(actor, auction) is None:
        return redirect("auctions:auction", auction.pk)  # which says why
    if auction.is_single:
        return redirect("auctions:review", auction.pk)
    if "template" in request.GET:
        return previews.template(
            replace(LADDER, columns=LADDER.columns[: 2 + auction.is_two_sided + auction.is_hedging])
        )
    standing, clients = coverage.standing(auction, bidder.client or bidder.member)
    draft = drafts.Draft() if request.method == "POST" else drafts.kept(actor, auction)
    form = ClientForm(clients=clients, data=request.POST or request.GET or {"client": draft.client})
    if client := form.cleaned_data["client"] if form.is_valid() else None:
        bidder = bidding.require_bidder(actor, auction, client)
    limits = bidding.limits_now(auction, bidder)
    typed, refusal = _typed(request, limits) if request.method == "POST" else (draft.rows, "")
    if saved := request.method == "POST" and auction.is_running:
        drafts.keep(actor=actor, auction=auction, draft=drafts.Draft(typed, client.key if client else ""))
    rows = editor.review(typed, limits, distance=auction.distance)
    quotes = [row.quote for row in rows if row.quote]
    context: dict[str, Any] = {
        "coverage": coverage.of(auction, standing, quotes),
        "excess": editor.overall_fault(rows, limits),
        "faulty": sum(bool(row.fault) for row in rows),
        "at_risk": sum(row.quote.units for row in rows if row.quote and row.caution),
    }
    if "review" in request.POST:
        refusal = refusal or _obstacle(auction, context, bool(quotes), form)
        if not refusal:
            return confirmation_page(request, auction, quotes, client, **context)
    plain_rows = [row for row in rows if not row.is_block]
    while "check" not in request.POST and plain_rows and plain_rows[-1].is_blank:
        plain_rows.pop()
    spare = min(SPARE_ROWS + 2 * (not plain_rows), MAX_LINES - len(plain_rows))
    context |= {
        "rows": plain_rows + [editor.Row({})] * spare,
        "whole": next((row for row in rows if row.is_block), editor.Row({editor.BLOCK: "yes"})),
        "form": form,
        "refusal": refusal,
        "saved": saved,
        "pasted": request.POST.get("pasted", "") if refusal else "",
        "decimals": DECIMALS,
        "max_lines": MAX_LINES,
        "may_download": auction.is_running,
    }
    return render(request, "auctions/ladder.html", with_terms(auction) | context, status=400 if refusal else 200)


def _typed(request: Request, limits: Limits) -> tuple[list[drafts.Cells], str]:
    """The cells to show, and why a pasted or uploaded table was not read."""
    typed, refusal = editor.posted(request.POST), ""
    if "load" in request.POST:
        decimal = request.POST.get("decimal")
        try:
            data = table_data(request.POST.get("pasted", ""), request.FILES.get("file"))
            typed = editor.from_table(data, limits, Options(decimal if decimal in ("point", "comma") else None))
        except Refused as fault:
            refusal = f"The table was not read. {fault.message}"
    return typed, refusal


def _obstacle(auction: Auction, context: dict[str, Any], has_lines: bool, form: ClientForm) -> str:
    if context["faulty"] or context["excess"]:
        return "Nothing was placed. Mend what is marked below, and review it again."
    if form.errors:
        return "That client is not invited to this auction."
    if not has_lines:
        return "Enter at least one line."
    return "" if auction.takes_bids else "The auction is not taking bids now."
