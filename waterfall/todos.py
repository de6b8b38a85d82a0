from django.urls import reverse

from cases import selectors as case_selectors
from core import approvals
from core.todo import Todo
from members.models import Person
from waterfall import drafts
from waterfall.services import FINALISE


def todos(actor: Person) -> list[Todo]:
    return [
        Todo(
            f"Allocate the loss from {case.defaulter}",
            "Review allocation",
            reverse("waterfall:allocation", args=[case.pk]),
            "Every portfolio is closed out.",
            book=case.book,
            case_id=case.pk,
            waiting=not actor.is_officer,
        )
        for case in case_selectors.cases(actor).filter(closed_at=None)
        if not drafts.obstacles(case) and not approvals.waiting(FINALISE, case.pk)
    ]
