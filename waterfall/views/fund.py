"""The default fund across cases, and the ledger behind it."""

from uuid import UUID

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render

from core import ledger
from core.ledger import Place
from core.listing import Cell, Table
from core.models import Account
from core.rules.money import Amount
from members import funds
from members.access import Request
from waterfall import accounts, selectors, standing
from waterfall.listings.cells import totalled

ENTRIES_A_PAGE = 2000


def fund(request: Request, book_id: UUID | None = None) -> HttpResponse:
    book, firms = selectors.book(request.user, book_id), selectors.members_by_key(request.user)
    figures = ("required", "held", "to_replenish", "assessed", "assessable")
    rows: list[list[Cell]] = [
        [firms[each.member].name, *(Amount(getattr(each, name), book.currency) for name in figures)]
        for each in standing.positions(book)
    ]
    header = ["Member", "Required", "Held", "To replenish", "Assessed in this period", "Can still be assessed"]
    period, cases = standing.capped_period(book, None)
    context = {
        "book": book,
        "period": period,
        "cases": cases,
        "members": totalled("fund", header, rows, book.currency, empty="No member is recorded yet."),
        "resources": [(funds.RESOURCES[kind][0], value) for kind, value in funds.resources(book).items()],
    }
    return render(request, "waterfall/fund.html", context)


def entries(request: Request, book_id: UUID) -> HttpResponse:
    book = selectors.book(request.user, book_id)

    def named(place: Place) -> str:
        return ", ".join(filter(None, (accounts.label(place.kind), place.holder, place.part)))

    everything = ledger.entries(book)
    page = Paginator(everything.order_by("-id").values_list("id", flat=True), ENTRIES_A_PAGE).get_page(
        request.GET.get("part")
    )
    moves = ledger.movements(everything.filter(id__range=(min(page, default=0), max(page, default=0))))
    rows: list[list[Cell]] = [
        [move.at, move.memo, named(move.source), named(move.target), Amount(move.amount, book.currency)]
        for move in reversed(moves)
    ]
    by_kind = dict.fromkeys(Account.objects.filter(book=book).order_by("kind").values_list("kind", flat=True), 0)
    for place, balance in ledger.balances(book, *by_kind).items():
        by_kind[place.kind] += balance
    balances: list[list[Cell]] = [[accounts.label(k), Amount(v, book.currency)] for k, v in by_kind.items() if v]
    context = {
        "book": book,
        "part": page,
        "balances": totalled("balances", ["Accounts", "Balance"], balances, book.currency),
        "entries": Table("entries", ["When", "Why", "From", "To", "Amount"], rows),
    }
    return render(request, "waterfall/ledger.html", context)
