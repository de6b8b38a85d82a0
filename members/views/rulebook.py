"""The rulebook's figures: anyone signed in reads them, and an administrator proposes a change."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from core import approvals
from core.errors import NotFound
from core.forms import form_page, posted
from core.listing import Cell, Link, Table
from core.models import Book
from core.rules.money import plain
from members.access import Request, require
from members.forms import RulebookForm
from members.models import Role, RulebookVersion
from members.rules.rulebook import KEYS, read_rulebook
from members.services import proposals, rulebook


def version(request: Request, number: int | None = None) -> HttpResponse:
    currency, versions = Book.real().currency, list(RulebookVersion.objects.order_by("-number"))
    if (shown := next((each for each in versions if number in (None, each.number)), None)) is None:
        raise NotFound
    values = rulebook.in_words(shown.values, currency)
    history: list[list[Cell]] = [
        [
            Link(f"Version {each.number}", reverse("members:rulebook_version", args=[each.number])),
            each.adopted_at,
            "; ".join(" ".join(change) for change in rulebook.differences(before.values, each.values, currency))
            if before
            else "The first version",
        ]
        for each, before in zip(versions, [*versions[1:], None], strict=True)
    ]
    context = {
        "version": shown,
        "is_current": shown == versions[0],
        "figures": Table(
            "rulebook", ["Figure", "Value", "Meaning"], [[k.label, values[k.label], k.help] for k in KEYS]
        ),
        "history": Table("versions", ["Version", "Adopted", "Changes"], history),
        "waiting": request.user.is_staff and approvals.waiting(rulebook.CHANGE_RULEBOOK, "rulebook"),
    }
    return render(request, "members/rulebook.html", context)


def edit(request: Request) -> HttpResponse:
    require(request.user, Role.ADMINISTRATOR)
    currency = Book.real().currency

    def submit(data: dict[str, Any]) -> HttpResponse:
        changes = {k.name: plain(data[k.name], currency) if k.kind == "amount" else data[k.name] for k in KEYS}
        return redirect(proposals.address(rulebook.propose(actor=request.user, changes=changes, reason=data["reason"])))

    form = RulebookForm(rulebook=read_rulebook(RulebookVersion.current().values, currency), **posted(request))
    intro = "A second person approves the change. Cases that exist keep the version that they opened under."
    return form_page(request, form, submit, title="Change the rulebook", intro=intro, button="Send for approval")
