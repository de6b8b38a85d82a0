"""Who is in an auction now, how far each has got, and how they are told things."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse

from auctions.models import Auction, Participant
from core import notices
from core.prepared import prepared
from dmc.models import Side
from members import audience
from members.models import Default, Person, Role


@dataclass(frozen=True)
class Standing:
    """A member's figures take in its clients'."""

    participant: Participant
    minimum: int
    covered: int
    last_bid_at: datetime | None

    @property
    def short(self) -> int:
        return max(self.minimum - self.covered, 0)


def invited(auction: Auction) -> QuerySet[Participant]:
    """A member that has itself defaulted since it was invited is out, and so are its clients."""
    return auction.participants.filter(_still_in(auction.case.book_id)).select_related("firm")


@prepared
def suspensions(auction_id: UUID, book_id: UUID, firm_id: UUID) -> QuerySet[Participant, str]:
    """No row if the firm is not among the `invited`. Otherwise one: why it is suspended, or empty."""
    place = Participant.objects.filter(_still_in(book_id), auction=auction_id, firm=firm_id)
    return place.order_by().values_list("suspension", flat=True)


def _still_in(book_id: UUID) -> Q:
    own = Q(firm=OuterRef("firm")) | Q(firm=OuterRef("firm__clears_through"))
    return Q(~Exists(Default.objects.filter(own, book=book_id)), invited=True)


def invitees(auction: Auction) -> QuerySet[Participant]:
    """Those who may bid: members and clients that are invited and not suspended."""
    return invited(auction).filter(suspension="")


def minimums(auction: Auction, places: Iterable[Participant]) -> dict[UUID, int]:
    """By firm. A member answers for the minimums of the clients that it lets into a hedging auction."""
    found: Counter[UUID] = Counter()
    for each in places:
        for firm_id in {each.firm_id, each.member_id}:
            found[firm_id] += each.minimum
    return {firm_id: min(minimum, auction.units) for firm_id, minimum in found.items()}


def standings(auction: Auction, *, member: UUID | None = None) -> list[Standing]:
    """Of all invitees, or of one member and its clients."""
    found, bids = invitees(auction), auction.bids.filter(voiding=None)
    if member:
        found, bids = found.filter(Q(firm=member) | Q(firm__clears_through=member)), bids.filter(firm=member)
    places = list(found)
    due, covered, last = minimums(auction, places), Counter[UUID](), {}
    for firm_id, client_id, units, has_block, at in bids.values_list(
        "firm", "client", "units", "has_block", "received_at"
    ):
        if client_id is None or client_id in due:
            for each in filter(None, (firm_id, client_id)):
                covered[each] += units + auction.units * has_block
                last[each] = at
    return [
        Standing(each, due[each.firm_id], min(covered[each.firm_id], auction.units), last.get(each.firm_id))
        for each in places
    ]


def address(auction: Auction) -> str:
    return reverse("auctions:auction", args=[auction.pk])


def off_committee(auction: Auction, firms: Iterable[UUID]) -> list[Person]:
    """The firms' people who have not seen the committee's papers in the case."""
    seated = set(Side.objects.filter(case=auction.case_id, sees_papers=True).values_list("person", flat=True))
    return [person for person in audience.people_of(auction.case.book, firms) if person.pk not in seated]


def tell(
    auction: Auction, subject: str, body: str, *, firms: Iterable[UUID] | None = None, of_bids: bool = False
) -> None:
    """A notice to the people of some firms, or of all invitees. The committee hears nothing `of_bids`."""
    book = auction.case.book
    firms = invitees(auction).values_list("firm", flat=True) if firms is None else firms
    people = off_committee(auction, firms) if of_bids else audience.people_of(book, firms)
    notices.send(people, book=book, subject=f"{subject}: {auction.title}", body=body, link=address(auction))


def tell_officers(auction: Auction, subject: str, body: str) -> None:
    people, book = audience.staff(Role.OFFICER), auction.case.book
    notices.send(people, book=book, subject=f"{subject}: {auction.title}", body=body, link=address(auction))
