"""Who is in an auction now, and how they are told things."""

from collections.abc import Iterable
from uuid import UUID

from django.db.models import QuerySet
from django.urls import reverse

from auctions.models import Auction, Participant
from core import notices
from members import audience


def invitees(auction: Auction) -> QuerySet[Participant]:
    """A member that has itself defaulted since it was invited is out."""
    surviving = audience.survivors(auction.case.book)
    return auction.participants.filter(invited=True, firm__in=surviving).select_related("firm")


def address(auction: Auction) -> str:
    return reverse("auctions:auction", args=[auction.pk])


def tell(auction: Auction, subject: str, body: str, *, firms: Iterable[UUID] | None = None) -> None:
    """A notice to the people of some firms, or of all invitees."""
    book = auction.case.book
    firms = invitees(auction).values_list("firm", flat=True) if firms is None else firms
    people = audience.people_of(book, firms)
    notices.send(people, book=book, subject=f"{subject}: {auction.title}", body=body, link=address(auction))
