"""What the apps below contribute to the desk's pages, in the order of a case.

An app may have `acts.ACTS` and `todos.todos(actor)`; and in `panels`: `links(actor)` for the navigation,
`home_panel(actor)`, `case_summary(actor, case)` for the top of a case's page, and `case_panel(actor, case)`.
"""

from collections.abc import Iterable
from datetime import datetime
from typing import Any
from uuid import UUID

from django.urls import reverse

from auctions.models import UNFINISHED, Auction, State
from cases.models import Case
from core import approvals
from core.approvals import Act
from core.offers import offered
from core.panel import Panel
from core.todo import Todo
from members.models import Person

_MENU = (
    *("Approvals", "Auctions", "Sales", "Committees", "Clients", "Drills"),
    *("My firm", "Members", "Figures", "Fund", "Rulebook", "Staff", "Audit"),
)
"""A default's work first, then what is kept ready for one. Any other link follows."""


def _offered(module: str, name: str) -> Iterable[Any]:
    return offered(module, name, below="desk").values()


def act(kind: str) -> Act:
    return next(each for acts in _offered("acts", "ACTS") for each in acts if each.kind == kind)


def links(actor: Person) -> list[tuple[str, str]]:
    """Labels and addresses."""
    pages = [("Auctions", "auctions:list"), ("Drills", "drills:list")]
    if actor.is_staff:
        pages += [("Approvals", "desk:proposals"), ("Audit", "desk:audit")]
    found = [(label, reverse(route)) for label, route in pages]
    found += [link for find in _offered("panels", "links") for link in find(actor)]
    return sorted(found, key=lambda link: _MENU.index(link[0]) if link[0] in _MENU else len(_MENU))


def home_panels(actor: Person) -> list[Panel]:
    return [panel for make in _offered("panels", "home_panel") if (panel := make(actor))]


def case_summaries(actor: Person, case: Case) -> list[Panel]:
    return [make(actor, case) for make in _offered("panels", "case_summary")]


def case_panels(actor: Person, case: Case) -> list[Panel]:
    return [panel for make in _offered("panels", "case_panel") if (panel := make(actor, case))]


def todos(actor: Person) -> list[Todo]:
    found = _proposals(actor) + [todo for find in _offered("todos", "todos") for todo in find(actor)]
    if actor.is_staff:  # on autopilot the product plays the staff
        found = [todo for todo in found if not (todo.book and todo.book.autopilot)]
    return sorted(found, key=_urgency)


def _urgency(todo: Todo) -> tuple[object, ...]:
    """The actor's own moves first, real ones before drills, then by deadline, and a case's before housekeeping."""
    return todo.waiting, bool(todo.book and todo.book.is_drill), todo.due is None, todo.due, todo.book is None


def _proposals(actor: Person) -> list[Todo]:
    found = []
    pending = list(approvals.pending()) if actor.is_staff else []
    deadlines = _auction_deadlines() if pending else {}
    for proposal in pending:
        mine = actor.is_approver and proposal.proposed_by != actor
        found.append(
            Todo(
                proposal.shown["title"],
                "Review and decide" if mine else "View",
                reverse("desk:proposal", args=[proposal.pk]),
                f"Proposed by {proposal.proposed_by}." + ("" if mine else " It waits for an approver."),
                due=deadlines.get(proposal.subject),
                book=proposal.book,
                case_id=UUID(proposal.shown["case"]) if proposal.shown["case"] else None,
                waiting=not mine,
            )
        )
    return found


def _auction_deadlines() -> dict[str, datetime]:
    """By a proposal's subject: the auction's next stated time, which its approver must not let pass."""
    return {
        str(each.pk): {State.DRAFT: each.commences_at, State.CLOSED: each.accepts_at}.get(State(each.state))
        or each.expires_at
        for each in Auction.objects.filter(state__in=UNFINISHED)
    }
