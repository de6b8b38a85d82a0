"""Reads of firms, people and figures."""

from uuid import UUID

from django.db.models import QuerySet

from core.errors import NotFound
from core.models import Book
from members import funds
from members.access import require_staff
from members.models import Activity, Firm, Person, Role


def firms(actor: Person) -> QuerySet[Firm]:
    return Firm.objects.filter(invented=False) if actor.is_staff else Firm.objects.filter(people=actor)


def firm(actor: Person, firm_id: UUID) -> Firm:
    if found := firms(actor).filter(pk=firm_id).first():
        return found
    raise NotFound


def people(actor: Person) -> QuerySet[Person]:
    everyone = Person.objects.filter(simulated=False).select_related("firm")
    if actor.is_staff:
        return everyone
    return everyone.filter(firm=actor.firm_id) if actor.firm_id else everyone.filter(pk=actor.pk)


def person(actor: Person, person_id: UUID) -> Person:
    if found := people(actor).filter(pk=person_id).first():
        return found
    raise NotFound


def activity(actor: Person, book: Book) -> QuerySet[Activity]:
    rows = Activity.objects.filter(book=book)
    if not actor.is_staff:
        rows = rows.filter(firm__people=actor)
    return rows.select_related("firm").order_by("firm__name", "segment")


def contributions(actor: Person, book: Book) -> dict[tuple[str, str], int]:
    if actor.is_staff:
        return funds.contributions(book)
    return funds.contributions(book, key=actor.firm.key) if actor.firm else {}


def resources(actor: Person, book: Book) -> dict[str, int]:
    require_staff(actor)
    return funds.resources(book)


def manages(actor: Person, firm: Firm) -> bool:
    """Whether the actor may change this firm's people."""
    return actor.has(Role.OFFICER, Role.ADMINISTRATOR) or (actor.has(Role.MANAGER) and actor.firm_id == firm.pk)
