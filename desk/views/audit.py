"""Searching the audit log."""

import json
from datetime import datetime
from typing import Any

from django import forms
from django.db.models import Q, QuerySet, TextField
from django.db.models.functions import Cast
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from auctions import selectors as auction_selectors
from cases import selectors as case_selectors
from collateral import selectors as pool_selectors
from core import audit
from core.forms import LocalTimeField
from core.listing import Cell, Exact, Link, Table
from core.models import AuditEntry, Book, Chain, Proposal
from dmc import selectors as committee_selectors
from members.access import Request, require_staff
from members.models import Person

SHOWN = 5000


class SearchForm(forms.Form):
    words = forms.CharField(max_length=200, required=False, help_text="A username, an action, a member…")
    since = LocalTimeField(required=False)
    until = LocalTimeField(required=False)

    def __init__(self, *, chains: dict[str, str], **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.fields["chain"] = forms.ChoiceField(
            label="Where",
            required=False,
            choices={"": "Everywhere", **chains},
            help_text="Choose one place to have its chain of entries checked for tampering.",
        )


def _chains(actor: Person) -> dict[str, tuple[str, Book | None]]:
    """What each chain is of, and in which book."""
    named: dict[str, tuple[str, Book | None]] = {
        audit.HOUSE: ("People and groups", None),
        **{book.chain: (f"Figures: {book.name}", book) for book in Book.objects.all()},
        **{case.chain: (f"Case {case.reference}", case.book) for case in case_selectors.cases(actor)},
        **{each.chain: (each.title, each.case.book) for each in auction_selectors.auctions(actor)},
        **{each.chain: (f"Committee: {each}", None) for each in committee_selectors.committees(actor)},
        **{each.chain: (f"Clients of {each.firm}", each.book) for each in pool_selectors.pools(actor)},
    }
    return named | {name: (name, None) for name in Chain.objects.values_list("name", flat=True) if name not in named}


def _search(*, chain: str, words: str, since: datetime | None, until: datetime | None) -> QuerySet[AuditEntry]:
    bounds = {"chain": chain, "at__gte": since, "at__lte": until}
    found = AuditEntry.objects.filter(**{name: bound for name, bound in bounds.items() if bound})
    found = found.alias(text=Cast("detail", TextField()))
    for word in words.split():
        escaped = json.dumps(word)[1:-1]  # as SQLite stores letters outside ASCII
        in_detail = Q(text__icontains=word) | Q(text__icontains=escaped)
        found = found.filter(Q(actor__icontains=word) | Q(action__icontains=word) | in_detail)
    return found.order_by("-id")


def _detail(entry: AuditEntry, titles: dict[str, str]) -> Cell:
    """A proposal goes by its title, and leads to its page, which has all that was shown."""
    detail = entry.detail
    if entry.action.startswith("proposal.") and (title := titles.get(detail.get("proposal", ""))):
        text = ". ".join(filter(None, (title, detail.get("reason"))))
        return Link(text, reverse("desk:proposal", args=[detail["proposal"]]))
    return "; ".join(
        f"{name}: {value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)}"
        for name, value in detail.items()
        if value not in (None, "")
    )


def log(request: Request) -> HttpResponse:
    require_staff(request.user)
    chains = _chains(request.user)
    names = {chain: book.marked(name) if book else name for chain, (name, book) in chains.items()}
    form = SearchForm(chains=names, data=request.GET)
    found = list(_search(**form.cleaned_data)[:SHOWN]) if form.is_valid() else []
    titles = {str(pk): title for pk, title in Proposal.objects.values_list("pk", "shown__title")}
    rows: list[list[Cell]] = [
        [
            Exact(entry.at),
            Link(f"{names.get(entry.chain_id, entry.chain_id)}, no. {entry.number}", f"?chain={entry.chain_id}"),
            entry.actor or "System",
            entry.action,
            _detail(entry, titles),
        ]
        for entry in found
    ]
    chain = Chain.objects.filter(name=form.cleaned_data.get("chain", "")).first()
    context = {
        "form": form,
        "chain": chain,
        "book": chain and chains[chain.name][1],
        "broken_at": chain and audit.first_break(chain),
        "cut_at": SHOWN if len(found) == SHOWN else None,
        "entries": Table("audit", ["Time", "Where", "Who", "Action", "Detail"], rows, empty="No entry matches."),
    }
    return render(request, "desk/audit.html", context)
