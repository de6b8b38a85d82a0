"""Cases are for staff. A member meets one only through an auction or its own charge."""

from uuid import UUID

from django.db.models import QuerySet

from cases.models import Case, Portfolio
from core.errors import NotFound
from core.models import Book
from members.access import require_staff
from members.models import Person


def book(actor: Person, book_id: str | None) -> Book:
    """The book that an address names with `?book=`, or the real one."""
    require_staff(actor)
    if not book_id:
        return Book.real()
    try:
        return Book.objects.get(pk=UUID(book_id))
    except (ValueError, Book.DoesNotExist):
        raise NotFound("There is no such drill.") from None


def cases(actor: Person) -> QuerySet[Case]:
    found = Case.objects.select_related("book", "defaulter", "rulebook_version")
    return found if actor.is_staff else found.none()


def case(actor: Person, case_id: UUID) -> Case:
    if found := cases(actor).filter(pk=case_id).first():
        return found
    raise NotFound


def portfolio(actor: Person, portfolio_id: UUID) -> Portfolio:
    if found := Portfolio.objects.filter(pk=portfolio_id, case__in=cases(actor)).select_related("case__book").first():
        return found
    raise NotFound
