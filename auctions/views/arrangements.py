"""Opting in to hedging auctions, and letting clients bid."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import redirect, render

from auctions import selectors
from auctions.services import arrangements
from core.forms import form_page, posted
from core.listing import Cell, Table
from members.access import Request
from members.models import Firm, Group, Role


def page(request: Request) -> HttpResponse:
    actor = request.user
    found = list(selectors.arrangements(actor))
    rows: list[list[Cell]] = [
        [
            each.firm.name,
            member.name if (member := each.firm.clears_through) else None,
            each.group_id,
            each.hedges,
            *((each.consented, each.undertaken) if member else (None, None)),
        ]
        for each in found
        if each.hedges or each.consented or each.undertaken
    ]
    header = ["Firm", "Client of", "Group", "Opted in to hedging", "Member's consent", "Client's undertaking"]
    context: dict[str, Any] = {"settled": Table("arrangements", header, rows, empty="Nothing is settled yet.")}
    if actor.firm is None or not actor.has(Role.MANAGER):
        return render(request, "auctions/arrangements.html", context)
    firm = actor.firm
    groups = [group for group in Group.objects.all() if arrangements.is_licensed(firm, group)]
    questions = _questions(firm)
    form = forms.Form(**posted(request))
    for name, (whose, flag, label) in questions.items():
        form.fields[name] = forms.MultipleChoiceField(
            label=label,
            choices=[(group.code, str(group)) for group in groups],
            initial=[each.group_id for each in found if each.firm == whose and getattr(each, flag)],
            widget=forms.CheckboxSelectMultiple,
            required=False,
        )

    @transaction.atomic
    def submit(data: dict[str, Any]) -> HttpResponse:
        for name, (whose, flag, _) in questions.items():
            for group in groups:
                if (ticked := group.code in data[name]) != (group.code in form.fields[name].initial):
                    arrangements.settle(actor=actor, firm=whose, group=group, **{flag: ticked})
        messages.success(request, "Saved. Auctions that are already published keep their participants.")
        return redirect("auctions:arrangements")

    return form_page(request, form, submit, template="auctions/arrangements.html", **context)


def _questions(firm: Firm) -> dict[str, tuple[Firm, str, str]]:
    found = {"hedges": (firm, "hedges", "We opt in to the hedging auctions of these groups, and will bid in each")}
    if firm.clears_through_id:
        label = "In these groups we undertake to keep the auction rules, and give their warranties with every bid"
        return found | {"undertaken": (firm, "undertaken", label)}
    return found | {
        f"client-{client.pk}": (client, "consented", f"{client} may bid in these groups, and its bids bind us")
        for client in firm.clients.all()
    }
