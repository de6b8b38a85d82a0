from collections.abc import Iterator
from datetime import date, datetime, time

from django.urls import reverse

from cases import selectors as case_selectors
from cases.models import Case
from core import approvals
from core.models import House
from core.rules.money import Amount
from core.todo import Todo
from members.models import Person
from waterfall import drafts, dues, selectors
from waterfall.services import FINALISE
from waterfall.services.adjusting import ADJUST


def todos(actor: Person) -> list[Todo]:
    found = list(_to_pay(actor))
    for case in case_selectors.cases(actor):
        if not case.closed_at:
            found += _to_allocate(actor, case)
        elif not case.book.is_drill:  # nobody pays in a drill that is over
            found += _to_collect(actor, case)
    return found


def _to_allocate(actor: Person, case: Case) -> Iterator[Todo]:
    if not drafts.obstacles(case) and not approvals.waiting(FINALISE, case.pk):
        yield Todo(
            f"Allocate the loss from {case.defaulter}",
            "Review allocation",
            reverse("waterfall:allocation", args=[case.pk]),
            "Every portfolio is closed out.",
            book=case.book,
            case_id=case.pk,
            waiting=not actor.is_officer,
        )


def _to_collect(actor: Person, case: Case) -> Iterator[Todo]:
    # A defaulter's debts are a claim on its estate, but for an assessment that its own case can still meet.
    unsettled = [due for due in dues.of(case) if due.outstanding and (not due.in_default or due.kind == "assessment")]
    if unsettled:
        late = {due.firm for due in unsettled if due.overdue}
        owing = [due.due_on for due in unsettled if due.outstanding > 0]
        yield Todo(
            f"Settle the payments in case {case.reference}",
            "See payments",
            reverse("waterfall:payments", args=[case.pk]),
            f"Outstanding: {len(unsettled)}." + (f" Members overdue: {len(late)}." if late else ""),
            due=_end_of(min(owing)) if owing else None,
            book=case.book,
            case_id=case.pk,
            waiting=not (actor.is_officer and (late or len(owing) < len(unsettled))),
        )
    if (claims := dues.claims_to_repay(case)) > 0 and actor.is_officer and not approvals.waiting(ADJUST, case.pk):
        yield Todo(
            f"Repay the residual claims of case {case.reference}",
            "Record a recovery",
            reverse("waterfall:recover", args=[case.pk]),
            f"{Amount(claims, case.currency)} was paid, and belongs to those who bore the loss.",
            book=case.book,
            case_id=case.pk,
        )


def _to_pay(actor: Person) -> Iterator[Todo]:
    for own in selectors.latest_statements(actor):
        case = own.allocation.case
        if not case.book.is_drill and (owed := [due for due in dues.of(case, firm=own.firm) if due.outstanding > 0]):
            yield Todo(
                f"Pay what is due in case {case.reference}",
                "See statement",
                reverse("waterfall:charge", args=[own.allocation_id]),
                " ".join(f"{due.kind.label}: {Amount(due.outstanding, case.currency)}." for due in owed),
                due=_end_of(min(due.due_on for due in owed)),
                book=case.book,
            )


def _end_of(day: date) -> datetime:
    return datetime.combine(day, time(23, 59, 59), House.get().zone)
