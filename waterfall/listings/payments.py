"""What is due in a case, and what has been paid."""

from collections.abc import Iterable
from urllib.parse import urlencode

from django.urls import reverse

from cases.models import Case
from core.listing import Cell, Link, Table
from core.rules.money import Amount
from waterfall.dues import Due
from waterfall.listings.statement import status
from waterfall.models import Payment


def dues(found: Iterable[Due], case: Case, *, acting: bool) -> Table:
    """The overdue first. With `acting`, each row has its next steps."""
    rows: list[list[Cell]] = [
        [
            due.firm.name,
            due.kind.label,
            Amount(due.paid, case.currency),
            Amount(due.outstanding, case.currency),
            due.due_on if due.outstanding > 0 else None,
            status(due),
            *([_record(due, case), _enforce(due, case)] if acting else []),
        ]
        for due in sorted(found, key=lambda due: (not due.overdue, not due.outstanding))
    ]
    header = ["Member", "For", "Paid", "Outstanding", "Due on", "Status", *(["Next", "If unpaid"] if acting else [])]
    if acting and not any(row[-1] for row in rows):  # nobody is overdue
        header, rows = header[:-1], [row[:-1] for row in rows]
    return Table("dues", header, rows, empty="No member owes anything in this case, or is owed anything.")


def _record(due: Due, case: Case) -> Cell:
    if not due.outstanding or (due.in_default and due.kind == Payment.Kind.REPLENISHMENT):
        return ""
    words = "Record payment" if due.outstanding > 0 else "Record payout"
    return Link(words, reverse("waterfall:pay", args=[case.pk, due.firm.pk, due.kind]))


def _enforce(due: Due, case: Case) -> Cell:
    if due.in_default:
        carries = due.kind == Payment.Kind.ASSESSMENT and due.outstanding > 0
        return Link("Carry into its case", reverse("waterfall:carry", args=[case.pk, due.firm.pk])) if carries else ""
    if not due.overdue:
        return ""
    owed = f"{Amount(due.outstanding, case.currency)} ({due.kind.label.lower()})"
    query = {
        "defaulter": due.firm.pk,
        "reason": f"It did not pay {owed}, due on {due.due_on} in case {case.reference}.",
    }
    query |= {"book": case.book_id} if case.book.is_drill else {}
    return Link("Declare in default", f"{reverse('cases:upload')}?{urlencode(query)}")


def recorded(found: Iterable[Payment], currency: str, *, acting: bool) -> Table:
    def undo(payment: Payment) -> Cell:
        if payment.reverses_id or hasattr(payment, "reversal"):
            return "A reversal" if payment.reverses_id else "Reversed"
        return Link("Reverse", reverse("waterfall:reverse", args=[payment.pk])) if acting else ""

    rows: list[list[Cell]] = [
        [
            each.at,
            each.firm.name,
            each.get_kind_display(),
            Amount(each.amount, currency),
            each.reference,
            each.recorded_by.name,
            undo(each),
        ]
        for each in found
    ]
    header = ["Recorded", "Member", "For", "Paid by the member", "Reference", "By", "Mistake"]
    return Table("payments", header, rows, empty="No payment is recorded yet.")


def own(found: Iterable[Payment], currency: str) -> Table:
    rows: list[list[Cell]] = [
        [each.at, each.get_kind_display(), Amount(each.amount, currency), shown_reference(each)] for each in found
    ]
    return Table("payments", ["Recorded", "For", "Paid by your firm", "Reference"], rows)


def shown_reference(payment: Payment) -> str:
    """For the member. The reason for a reversal may well name the firm that really paid."""
    return "Reversal" if payment.reverses_id else payment.reference
