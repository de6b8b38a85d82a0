"""Staff see a whole allocation. A member sees its own statements of final ones."""

from uuid import UUID

from django.db.models import QuerySet

from cases.models import Case
from core.errors import NotFound
from core.models import Book
from members.access import require_staff
from members.models import Default, Firm, Person
from waterfall import drafts
from waterfall.models import Allocation, Payment, Statement

Shown = Allocation | drafts.Draft
_BULK = ("input", "output", "basis")


def allocation(actor: Person, case: Case, number: int | None = None) -> Shown:
    """One version; or else the latest, or the draft of an open case."""
    require_staff(actor)
    if number is None:
        return case.allocations.order_by("number").last() or drafts.draft(case)
    if found := case.allocations.filter(number=number).first():
        return found
    raise NotFound


def versions(actor: Person, case: Case) -> QuerySet[Allocation]:
    require_staff(actor)
    return case.allocations.defer(*_BULK).select_related("proposal__decision__decided_by").order_by("number")


def statements(actor: Person) -> QuerySet[Statement]:
    """Newest first. A firm that is in default in a book sees none of that book's."""
    found = Statement.objects.select_related("firm", "allocation__case__book").order_by("-id")
    found = found.defer(*(f"allocation__{name}" for name in _BULK))
    if actor.is_staff:
        return found
    if actor.firm_id is None:
        return found.none()
    defaulted = Default.objects.filter(firm=actor.firm_id).values("book")
    return found.filter(firm=actor.firm_id).exclude(allocation__case__book__in=defaulted)


def statement(actor: Person, allocation_id: UUID, firm_id: UUID | None = None) -> Statement:
    """The actor's own firm's, unless a firm is named."""
    if found := statements(actor).filter(allocation=allocation_id, firm=firm_id or actor.firm_id).first():
        return found
    raise NotFound


def latest_statements(actor: Person) -> list[Statement]:
    """The actor's own firm's, one for each case."""
    latest: dict[UUID, Statement] = {}
    for each in statements(actor) if actor.firm_id else ():
        latest.setdefault(each.allocation.case_id, each)
    return list(latest.values())


def payments(actor: Person, case: Case) -> QuerySet[Payment]:
    found = case.payments.select_related("firm", "recorded_by", "reversal", "case__book")
    return found if actor.is_staff else found.filter(firm=actor.firm_id)


def payment(actor: Person, payment_id: UUID) -> Payment:
    require_staff(actor)
    if found := Payment.objects.filter(pk=payment_id).select_related("case__book", "firm").first():
        return found
    raise NotFound


def book(actor: Person, book_id: UUID | None) -> Book:
    require_staff(actor)
    if found := Book.objects.filter(pk=book_id).first() if book_id else Book.real():
        return found
    raise NotFound


def members_by_key(actor: Person) -> dict[str, Firm]:
    require_staff(actor)
    return {firm.key: firm for firm in Firm.objects.filter(clears_through=None)}
