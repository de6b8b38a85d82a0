"""The standing figures that a case starts from."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from core.errors import NotFound
from core.forms import form_page, posted
from core.listing import Cell, Link, Table
from core.models import Book
from core.rules.money import Amount
from members import funds, selectors, todos
from members.access import Request, require_data_keeper, require_staff
from members.forms import GroupDetailsForm, GroupForm, ResourcesForm
from members.models import Firm, Group, Person, Role
from members.services import figures


def tables(actor: Person, book: Book, firm: Firm | None = None) -> dict[str, Table]:
    """Contributions and activity, in the columns that the import reads."""

    def place(key: str, segment: str) -> list[Cell]:
        group, _, bucket = segment.partition("/")
        return [key, group, bucket]

    held = {at: v for at, v in selectors.contributions(actor, book).items() if not firm or at[0] == firm.key}
    activity = selectors.activity(actor, book).filter(**({"firm": firm} if firm else {}))
    return {
        "contributions": Table(
            "contributions",
            ["Member", "Group", "Bucket", "Amount"],
            [[*place(*at), Amount(amount, book.currency)] for at, amount in held.items()],
            empty="No contributions are recorded.",
            total=["Total", "", "", Amount(sum(held.values()), book.currency)],
        ),
        "activity": Table(
            "activity",
            ["Member", "Group", "Bucket", "Trades", "Margin", "Notional"],
            [
                [*place(r.firm.key, r.segment), r.trades, *(Amount(v, book.currency) for v in (r.margin, r.notional))]
                for r in activity
            ],
            empty="No activity is recorded. It decides who must bid.",
        ),
    }


def overview(request: Request) -> HttpResponse:
    require_staff(request.user)
    book = Book.real()
    resources: list[list[Cell]] = [
        [funds.RESOURCES[kind][0], Amount(amount, book.currency)]
        for kind, amount in selectors.resources(request.user, book).items()
    ]
    keeps_data = request.user.has(Role.OFFICER, Role.ADMINISTRATOR)
    groups: list[list[Cell]] = [
        [Link(g.code, reverse("members:edit_group", args=[g.code])) if keeps_data else g.code, g.name, g.holding_days]
        for g in Group.objects.all()
    ]
    context = {
        **tables(request.user, book),
        "resources": Table("resources", ["Resource", "Amount"], resources),
        "groups": Table("groups", ["Code", "Name", "Holding period, business days"], groups),
        "keeps_data": keeps_data,
        "todos": todos.set_up(request.user)[:1],
    }
    return render(request, "members/figures.html", context)


def resources(request: Request) -> HttpResponse:
    require_data_keeper(request.user)
    book = Book.real()

    def submit(data: dict[str, Any]) -> HttpResponse:
        figures.set_resources(actor=request.user, book=book, amounts=data)
        messages.success(request, "The clearing house's resources are saved.")
        return redirect("members:figures")

    initial = selectors.resources(request.user, book)
    form = ResourcesForm(currency=book.currency, initial=initial, **posted(request))
    intro = "What the clearing house itself puts into the waterfall, as it stands today."
    return form_page(request, form, submit, title="The clearing house's resources", intro=intro, button="Save")


def add_group(request: Request) -> HttpResponse:
    require_data_keeper(request.user)

    def submit(data: dict[str, Any]) -> HttpResponse:
        messages.success(request, f"Added the group {figures.add_group(actor=request.user, **data).code}.")
        return redirect("members:figures")

    return form_page(request, GroupForm(**posted(request)), submit, title="Add a liquidation group", button="Add group")


def edit_group(request: Request, code: str) -> HttpResponse:
    require_data_keeper(request.user)
    if (group := next((each for each in Group.objects.all() if each.code == code), None)) is None:
        raise NotFound

    def submit(data: dict[str, Any]) -> HttpResponse:
        figures.update_group(actor=request.user, group=group, **data)
        messages.success(request, f"The group {code} is saved.")
        return redirect("members:figures")

    form = GroupDetailsForm(initial={"name": group.name, "holding_days": group.holding_days}, **posted(request))
    return form_page(request, form, submit, title=f"Liquidation group {code}", button="Save")
