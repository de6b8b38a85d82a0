"""What the apps below contribute to the desk's pages, in the order of a case.

An app may have `acts.ACTS` and `todos.todos(actor)`; and in `panels`: `links(actor)` for the navigation,
`home_panel(actor)` and `case_panel(actor, case)`.
"""

from collections.abc import Iterable
from typing import Any
from uuid import UUID

from django.urls import reverse

from cases.models import Case
from core import approvals
from core.approvals import Act
from core.offers import offered
from core.panel import Panel
from core.todo import Todo
from members.models import Person


def _offered(module: str, name: str) -> Iterable[Any]:
    return offered(module, name, below="desk").values()


def act(kind: str) -> Act:
    return next(each for acts in _offered("acts", "ACTS") for each in acts if each.kind == kind)


def links(actor: Person) -> list[tuple[str, str]]:
    """Labels and addresses."""
    return [link for find in _offered("panels", "links") for link in find(actor)]


def home_panels(actor: Person) -> list[Panel]:
    return [panel for make in _offered("panels", "home_panel") if (panel := make(actor))]


def case_panels(actor: Person, case: Case) -> list[Panel]:
    return [panel for make in _offered("panels", "case_panel") if (panel := make(actor, case))]


def todos(actor: Person) -> list[Todo]:
    """The actor's own moves first, real ones before drills, and then those with the nearest deadline."""
    found = _proposals(actor) + [todo for find in _offered("todos", "todos") for todo in find(actor)]
    if actor.is_staff:  # on autopilot the product plays the staff
        found = [todo for todo in found if not (todo.book and todo.book.autopilot)]
    return sorted(
        found, key=lambda todo: (todo.waiting, bool(todo.book and todo.book.is_drill), todo.due is None, todo.due)
    )


def _proposals(actor: Person) -> list[Todo]:
    found = []
    for proposal in approvals.pending() if actor.is_staff else ():
        mine = actor.is_approver and proposal.proposed_by != actor
        found.append(
            Todo(
                proposal.shown["title"],
                "Review and decide" if mine else "View",
                reverse("desk:proposal", args=[proposal.pk]),
                f"Proposed by {proposal.proposed_by}." + ("" if mine else " It waits for an approver."),
                book=proposal.book,
                case_id=UUID(proposal.shown["case"]) if proposal.shown["case"] else None,
                waiting=not mine,
            )
        )
    return found
