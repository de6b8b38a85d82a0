"""The audit log, a chain at a time."""

import json

from django.http import HttpResponse
from django.shortcuts import render

from auctions import selectors as auction_selectors
from cases import selectors as case_selectors
from core import audit
from core.listing import Cell, Exact, Table
from core.models import Book, Chain
from members.access import Request, require_staff


def log(request: Request) -> HttpResponse:
    require_staff(request.user)
    names = {
        audit.HOUSE: "People and groups",
        **{book.chain: f"Figures: {book.marked(book.name)}" for book in Book.objects.all()},
        **{case.chain: f"Case {case.reference}: {case.defaulter}" for case in case_selectors.cases(request.user)},
        **{auction.chain: auction.title for auction in auction_selectors.auctions(request.user)},
    }
    chosen = request.GET.get("chain", "")
    chosen = chosen if chosen in names else audit.HOUSE
    chain = Chain.objects.filter(name=chosen).first() or Chain(name=chosen)
    rows: list[list[Cell]] = [
        [
            entry.number,
            Exact(entry.at),
            entry.actor or "System",
            entry.action,
            json.dumps(entry.detail, ensure_ascii=False),
        ]
        for entry in chain.entries.order_by("-number")
    ]
    context = {
        "chains": names.items(),
        "chain": chain,
        "broken_at": audit.first_break(chain),
        "entries": Table("audit", ["No.", "Time", "Who", "Action", "Detail"], rows),
    }
    return render(request, "desk/audit.html", context)
