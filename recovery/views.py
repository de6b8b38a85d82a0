from typing import Any
from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from cases import selectors as case_selectors
from cases.models import Portfolio
from cases.services import looking
from core import approvals, listing, notices, pdf, previews, uploads
from core.errors import NotFound
from core.forms import form_page, posted
from core.rules.chain import canonical
from core.tables import write_csv
from members import selectors as member_selectors
from members.access import Request, require_officer, require_staff
from members.services import proposals
from recovery import layouts, listings, selectors, services, tools
from recovery.forms import FilesForm, ProposalForm
from recovery.models import Tool
from recovery.plans.booking import further_auction
from recovery.plans.contracts import held_in_group
from sales import holdings

MOST_FAULTS = 200


def _frame(portfolio: Portfolio) -> dict[str, Any]:
    return {"portfolio": portfolio, "case": portfolio.case, "book": portfolio.case.book}


def _chosen(request: Request, portfolio_id: UUID, tool: str) -> tuple[Portfolio, Tool]:
    portfolio = case_selectors.portfolio(request.user, portfolio_id)
    require_officer(request.user)
    if tool not in tools.for_portfolio(portfolio):
        raise NotFound
    return holdings.free(portfolio), Tool(tool)


def choose(request: Request, portfolio_id: UUID) -> HttpResponse:
    portfolio = case_selectors.portfolio(request.user, portfolio_id)
    context = {
        "ways": {tool.name.lower(): tools.WAYS[tool] for tool in tools.for_portfolio(portfolio)},
        "auction": further_auction(portfolio),
        "waiting": approvals.waiting(services.USE, portfolio.pk),
        "may_act": request.user.is_officer and portfolio.held,
    }
    return render(request, "recovery/choose.html", _frame(portfolio) | context)


def upload(request: Request, portfolio_id: UUID, tool: str) -> HttpResponse:
    portfolio, tool = _chosen(request, portfolio_id, tool)
    way = tools.WAYS[tool]
    if "template" in request.GET and tool == Tool.FINAL_ALLOCATION:
        rows = [[each.name, "", "", ""] for each in holdings.of(portfolio).values()]
        return listing.download(write_csv([column.name for column in way.layout.columns], rows), "trade-prices.csv")
    if "template" in request.GET:
        return previews.template(layouts.ACCOUNT_MARGINS if request.GET["template"] == "margins" else way.layout)

    def submit(data: dict[str, Any]) -> HttpResponse:
        kept = [uploads.keep(actor=request.user, file=file).pk for file in data.values() if file]
        return redirect("recovery:preview", portfolio.pk, tool.value, *kept)

    context = _frame(portfolio) | {"tool": tool, "way": way, "columns": previews.columns(way.layout)}
    if tool == Tool.MANDATORY_HEDGE:
        context["margin_columns"] = previews.columns(layouts.ACCOUNT_MARGINS)
    if not way.otc_only:
        portfolios = held_in_group(portfolio)
        for each in portfolios:
            looking.record(actor=request.user, portfolio=each)
        context["held"] = listings.held(portfolios)
    form = FilesForm(tool=tool, **posted(request))
    return form_page(request, form, submit, template="recovery/upload.html", **context)


def preview(
    request: Request, portfolio_id: UUID, tool: str, upload_id: UUID, margins_id: UUID | None = None
) -> HttpResponse:
    portfolio, tool = _chosen(request, portfolio_id, tool)
    kept = {
        name: uploads.get(request.user, pk) for name, pk in {"file": upload_id, "margins": margins_id}.items() if pk
    }
    options = previews.options_of(request)
    plan = tools.plan(portfolio, tool, {name: bytes(each.data) for name, each in kept.items()}, options)

    def submit(data: dict[str, Any]) -> HttpResponse:
        files: dict[str, Any] = {"upload": kept["file"], "margins": kept.get("margins")}
        proposal = services.propose(
            actor=request.user, portfolio=portfolio, tool=tool, options=options, **files, **data
        )
        return redirect(proposals.address(proposal))

    form = ProposalForm(asked=services.asks_for(plan), currency=portfolio.currency, **posted(request))
    context = _frame(portfolio) | previews.context(request, plan.reading, plan.faults[:MOST_FAULTS])
    context |= {
        "tool": tool,
        "plan": plan,
        "names": [each.name for each in kept.values()],
        "again": reverse("recovery:upload", args=[portfolio.pk, tool.value]),
        "members": listings.by_member(plan.legs),
        "accounts": listings.by_account(plan.legs),
    }
    return form_page(request, form, submit, template="recovery/preview.html", **context)


def measure(request: Request, measure_id: UUID) -> HttpResponse:
    """For a firm, its notice. For staff, the whole measure; or, until it is approved, what it would do."""
    if request.user.firm_id:
        return notice(request, measure_id, request.user.firm_id)
    if proposal := selectors.proposal(request.user, measure_id):
        if hasattr(proposal, "decision"):
            return redirect("desk:case", proposal.shown["case"])
        plan, found = services.planned(proposal.arguments), None
        portfolio, legs = plan.portfolio, plan.legs
    else:
        found = selectors.measure(request.user, measure_id)
        portfolio, legs, proposal = found.portfolio, list(selectors.legs(request.user, found)), found.proposal
    succession = getattr(portfolio, "succession", None)
    context = {
        "measure": found,
        "proposal": proposal,
        "rest": succession.later if found and succession and succession.later.held else None,
        "members": listings.by_member(legs, found),
        "accounts": listings.by_account(legs),
    }
    return render(request, "recovery/measure.html", _frame(portfolio) | context)


def calculations(request: Request, measure_id: UUID) -> HttpResponse:
    require_staff(request.user)
    found = selectors.measure(request.user, measure_id)
    return listing.download(canonical(found.calculations), found.case.book.marked(f"{found.reference}.json"))


def notice(request: Request, measure_id: UUID, firm_id: UUID) -> HttpResponse:
    found, firm = selectors.measure(request.user, measure_id), member_selectors.firm(request.user, firm_id)
    if not (legs := list(selectors.legs(request.user, found).filter(firm=firm))):
        raise NotFound
    notices.mark_read(actor=request.user, link=found.address)
    way, book = tools.WAYS[Tool(found.tool)], found.case.book
    title, trades = f"{way.notice} {found.reference}", listings.own(legs)
    facts: list[tuple[str, listing.Cell]] = [
        ("To", firm.name),
        ("Case", found.case.reference),
        ("Measure", f"{found.get_tool_display()} in {found.scope}"),
        ("Effective", found.effective_at),
        *(("Due by the end of that day", payment) for payment in listings.payments(legs)),
    ]
    if "pdf" in request.GET:
        document = pdf.render(title, [way.effect, pdf.Facts(facts), trades], book=book)
        return listing.download(document, book.marked(f"{title}.pdf"))
    context = {"title": title, "way": way, "facts": facts, "trades": trades, "book": book}
    return render(request, "recovery/notice.html", context)
