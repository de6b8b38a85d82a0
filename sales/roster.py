"""Who is in a sale now, and how they are told things."""

from django.db.models import QuerySet

from core import live, notices
from members import audience
from members.models import Role
from sales.models import Invitation, Sale


def invitations(sale: Sale) -> QuerySet[Invitation]:
    """A member that has itself defaulted since is out, and so is its quote."""
    return sale.invitations.filter(firm__in=audience.survivors(sale.case.book)).select_related("firm")


def changed(sale: Sale) -> None:
    live.changed(live.STAFF, *map(live.firm_topic, sale.invitations.values_list("firm", flat=True)))


def tell(sale: Sale, subject: str, body: str) -> None:
    people = audience.people_of(sale.case.book, invitations(sale).values_list("firm", flat=True))
    notices.send(people, book=sale.case.book, subject=f"{subject}: {sale.title}", body=body, link=sale.address)
    changed(sale)


def tell_officers(sale: Sale, subject: str, body: str) -> None:
    officers = audience.staff(Role.OFFICER)
    notices.send(officers, book=sale.case.book, subject=f"{subject}: {sale.title}", body=body, link=sale.address)
