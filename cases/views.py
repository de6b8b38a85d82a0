from typing import Any
from urllib.parse import urlencode
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from cases import listings, portfolio_file, selectors
from cases.forms import DeclarationForm, LossForm
from cases.layouts import PORTFOLIO
from cases.services import declaring, looking, losses
from core import previews, uploads
from core.forms import form_page, posted
from core.listing import Cell, Link, Table
from core.rules.money import Amount, weight_text
from members.access import Request, require_officer
from members.forms import UploadForm
from members.services import proposals


def upload_portfolio(request: Request) -> HttpResponse:
    require_officer(request.user)
    book = selectors.book(request.user, request.GET.get("book"))
    if "template" in request.GET:
        return previews.template(PORTFOLIO)

    def submit(data: dict[str, Any]) -> HttpResponse:
        upload = uploads.keep(actor=request.user, file=data["file"])
        return redirect(reverse("cases:declare", args=[upload.pk]) + _query(request))

    context = {"book": book, "query": _query(request), "columns": previews.columns(PORTFOLIO)}
    return form_page(request, UploadForm(**posted(request)), submit, template="cases/upload.html", **context)


def _carried(request: Request) -> dict[str, str]:
    """What each step's address passes to the next: the drill's book, and a member and reason to start from."""
    return {key: request.GET[key] for key in ("book", "defaulter", "reason") if request.GET.get(key)}


def _query(request: Request) -> str:
    return f"?{urlencode(_carried(request))}".removesuffix("?")


def declare(request: Request, upload_id: UUID | None = None) -> HttpResponse:
    require_officer(request.user)
    book, options = selectors.book(request.user, request.GET.get("book")), previews.options_of(request)
    upload, file = None, portfolio_file.NO_TRADES
    if upload_id:
        upload = uploads.get(request.user, upload_id)
        file = portfolio_file.read(bytes(upload.data), currency=book.currency, options=options)

    def submit(data: dict[str, Any]) -> HttpResponse:
        chosen = {name: data[name] for name in ("defaulter", "reason", "collateral", "valuations", "rates")}
        proposal = declaring.propose(actor=request.user, book=book, upload=upload, options=options, **chosen)
        return redirect(proposals.address(proposal))

    form = DeclarationForm(book=book, file=file, initial=_carried(request), **posted(request))
    context = previews.context(request, file.reading, file.faults)
    context |= {"book": book, "again": reverse("cases:upload") + _query(request)}
    context["doubts"] = declaring.doubts(book, file.segments)
    context["answered"] = [*context["answered"], *_carried(request).items()]
    return form_page(request, form, submit, template="cases/declare.html", upload=upload, file=file, **context)


def portfolio(request: Request, portfolio_id: UUID) -> HttpResponse:
    found = selectors.portfolio(request.user, portfolio_id)
    looking.record(actor=request.user, portfolio=found)
    context = {"portfolio": found, "case": found.case, "book": found.case.book, "trades": listings.trades(found)}
    held = weight_text(100 * found.held, 2)
    return render(request, "cases/portfolio.html", context | {"stakes": listings.stakes(found), "held": held})


def frozen_figures(request: Request, case_id: UUID) -> HttpResponse:
    case = selectors.case(request.user, case_id)
    rows: list[list[Cell]] = [
        [
            Link(row.firm.name, reverse("members:firm", args=[row.firm_id])),
            row.segment,
            row.trades,
            *(Amount(amount, case.currency) for amount in (row.margin, row.notional, row.contribution)),
        ]
        for row in case.figures.select_related("firm").order_by("segment", "firm__name")
    ]
    table = Table("figures", ["Member", "Segment", "Trades", "Margin", "Notional", "Contribution"], rows)
    return render(request, "cases/figures.html", {"case": case, "book": case.book, "figures": table})


def add_loss(request: Request, case_id: UUID) -> HttpResponse:
    case = selectors.case(request.user, case_id)
    require_officer(request.user)

    def submit(data: dict[str, Any]) -> HttpResponse:
        losses.enter(actor=request.user, case=case, **data)
        amount = Amount(data["amount"], case.currency)
        messages.success(request, f"{amount} is added to the loss in {data['segment']}. A correction can undo it.")
        return redirect("desk:case", case.pk)

    form = LossForm(case=case, **posted(request))
    return form_page(request, form, submit, title="Add to the loss", button="Add line", case=case, book=case.book)
