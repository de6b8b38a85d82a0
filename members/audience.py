"""Who services address and count. These take no actor, so pages go through `selectors` instead."""

from collections.abc import Iterable
from uuid import UUID

from django.db.models import QuerySet

from core.models import Book
from members.models import Activity, Default, Firm, Person, Role


def survivors(book: Book) -> QuerySet[Firm]:
    """The clearing members that are not in default in this book. A drill's are those that it has figures for."""
    members = Firm.objects.filter(clears_through=None).exclude(pk__in=Default.objects.filter(book=book).values("firm"))
    if book.is_drill:
        return members.filter(pk__in=Activity.objects.filter(book=book).values("firm"))
    return members.filter(invented=False)


def people_of(book: Book, firm_ids: Iterable[UUID]) -> list[Person]:
    """Who is told things at these firms. A defaulter's people are told nothing."""
    defaulters = Default.objects.filter(book__in=[book, Book.real()]).values("firm")
    return list(_real_people().filter(firm__in=list(firm_ids)).exclude(firm__in=defaulters))


def with_bidders() -> set[UUID]:
    """The firms at which somebody has the bidder's role."""
    found = _real_people().exclude(firm=None).values_list("firm", "roles")
    return {firm for firm, roles in found if Role.BIDDER in roles}


def staff(*roles: Role) -> list[Person]:
    return [person for person in _real_people().filter(firm=None) if person.has(*roles)]


def _real_people() -> QuerySet[Person]:
    return Person.objects.filter(is_active=True, simulated=False)
