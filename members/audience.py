"""Who services address and count. These take no actor, so pages go through `selectors` instead."""

from collections.abc import Iterable
from uuid import UUID

from django.db.models import QuerySet

from core.models import Book
from members.models import Default, Firm, Person, Role


def survivors(book: Book) -> QuerySet[Firm]:
    """The clearing members that are not in default in this book."""
    return Firm.objects.filter(clears_through=None).exclude(pk__in=Default.objects.filter(book=book).values("firm"))


def people_of(book: Book, firm_ids: Iterable[UUID]) -> list[Person]:
    """Who is told things at these firms. A defaulter's people are told nothing."""
    defaulters = Default.objects.filter(book__in=[book, Book.real()]).values("firm")
    return list(Person.objects.filter(firm__in=list(firm_ids), is_active=True).exclude(firm__in=defaulters))


def staff(*roles: Role) -> list[Person]:
    return [person for person in Person.objects.filter(firm=None, is_active=True) if person.has(*roles)]
