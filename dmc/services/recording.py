"""What every change of membership starts and ends with: the lock, the log and the notices."""

from collections.abc import Collection, Iterable
from datetime import date
from uuid import UUID

from core import audit, live, notices
from core.errors import Conflict, Forbidden
from core.locks import lock
from core.models import Book
from dmc.models import Committee, Seat
from members import audience
from members.models import Person, Role


def lock_membership() -> None:
    """One lock for all committees, since a firm's seat on one bars it from the others."""
    lock(Book.real())


def lock_seat(seat: Seat) -> Seat:
    lock_membership()
    if found := Seat.objects.current().filter(pk=seat.pk).first():
        return found
    raise Conflict(f"{seat.firm} no longer holds this seat.")


def acts_for(actor: Person, firm_ids: Collection[UUID]) -> bool:
    """A firm's manager; or an officer, who records what the firm has sent by other means."""
    return actor.is_officer or (actor.has(Role.MANAGER) and actor.firm_id in firm_ids)


def require_acts_for(actor: Person, firm_ids: Collection[UUID]) -> None:
    if not acts_for(actor, firm_ids):
        raise Forbidden("This is for the firm's manager, or an officer on the firm's behalf.")


def record(committee: Committee, actor: Person | None, action: str, /, **detail: object) -> None:
    plain = {key: value.isoformat() if isinstance(value, date) else value for key, value in detail.items()}
    audit.record(committee.chain, actor, action, **plain)
    live.changed(live.STAFF)


def tell(people: Iterable[Person], subject: str, body: str, link: str) -> None:
    notices.send(people, book=Book.real(), subject=subject, body=body, link=link)


def tell_managers(firm_ids: Iterable[UUID], subject: str, body: str, link: str) -> None:
    tell([each for each in audience.people_of(Book.real(), firm_ids) if each.has(Role.MANAGER)], subject, body, link)


def tell_holder(seat: Seat, subject: str, body: str) -> None:
    tell_managers(seat.firm_ids, f"{seat.committee}: {subject}", body, seat.url)


def tell_officers(subject: str, body: str, link: str) -> None:
    tell(audience.staff(Role.OFFICER), subject, body, link)


def written(day: date) -> str:
    return f"{day.day} {day:%b %Y}"
