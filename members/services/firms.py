"""A firm's own details, its clients, and its suspension."""

from django.db import transaction
from django.db.models import Q
from django.urls import reverse

from core import audit, clock, live, notices
from core.errors import Conflict, Forbidden, Refused
from core.locks import lock
from core.models import Book
from members import audience, selectors
from members.access import require_data_keeper
from members.models import Firm, Person, Role
from members.services import logins


@transaction.atomic
def add_client(
    *, actor: Person, member: Firm, name: str, key: str = "", contact: str = "", email: str = "", phone: str = ""
) -> Firm:
    require_data_keeper(actor)
    book = lock(Book.real())  # two forms may claim one code at once
    if not audience.survivors(book).filter(pk=member.pk).exists():
        raise Conflict(f"{member} is a client itself, or in default, so it cannot take a client.")
    if Firm.objects.filter(key__iexact=key or name).exists():
        raise Refused(f"Another firm has the code {key or name}. Give this one its own.", field="key")
    client = Firm.objects.create(
        key=key or name, name=name, clears_through=member, contact=contact, email=email, phone=phone
    )
    audit.record(audit.HOUSE, actor, "client.added", firm=client.key, member=member.key)
    live.changed(live.STAFF, live.firm_topic(member.pk))
    return client


def require_editor(actor: Person, firm: Firm) -> None:
    if not selectors.manages(actor, firm):
        raise Forbidden("A firm's details are changed by its manager, or by an officer or administrator.")


@transaction.atomic
def set_contact(*, actor: Person, firm: Firm, contact: str, email: str, phone: str) -> None:
    require_editor(actor, firm)
    details = {"contact": contact, "email": email, "phone": phone}
    if Firm.objects.filter(pk=firm.pk).exclude(**details).update(**details):
        audit.record(audit.HOUSE, actor, "firm.contact_set", firm=firm.key, **details)
        live.changed(live.STAFF)


@transaction.atomic
def set_second_person(*, actor: Person, firm: Firm, needed: bool) -> None:
    """The firm's own safeguard, so staff cannot switch it. All its people hear of a change."""
    if not (actor.has(Role.MANAGER) and actor.firm_id == firm.pk):
        raise Forbidden("Only the firm's manager decides whether its bids need a second person.")
    if lock(firm).bids_need_second_person == needed:
        return
    people = list(firm.people.filter(is_active=True))
    if needed and sum(person.has(Role.BIDDER) for person in people) < 2:
        raise Refused("Add a second bidder first, or no bid could be confirmed.", field="bids_need_second_person")
    Firm.objects.filter(pk=firm.pk).update(bids_need_second_person=needed)
    audit.record(audit.HOUSE, actor, "firm.second_person_set", firm=firm.key, needed=needed)
    subject = f"Your firm's bids {'now' if needed else 'no longer'} need a second person"
    notices.send(people, book=Book.real(), subject=subject, body=f"{actor.name} changed this.", link=_address(firm))


@transaction.atomic
def set_suspended(*, actor: Person, firm: Firm, suspended: bool, reason: str) -> None:
    """Shut a firm and its clients out, or let them back in. Bids and obligations stand either way."""
    require_data_keeper(actor)
    if bool(lock(firm).suspended_at) == suspended:
        raise Conflict(f"{firm} is {'already' if suspended else 'not'} suspended.")
    Firm.objects.filter(pk=firm.pk).update(suspended_at=clock.now() if suspended else None)
    people = list(Person.objects.filter(Q(firm=firm) | Q(firm__clears_through=firm), is_active=True))
    if suspended:
        logins.end(people)
    action = "firm.suspended" if suspended else "firm.reinstated"
    audit.record(audit.HOUSE, actor, action, firm=firm.key, reason=reason)
    subject = f"Access for {firm} is {'suspended' if suspended else 'restored'}"
    body = f"{actor.name} did this. Logins and API tokens from before the suspension do not work again."
    notices.send(people, book=Book.real(), subject=subject, body=body, link="/")
    notices.send(audience.staff(Role.APPROVER), book=Book.real(), subject=subject, body=body, link=_address(firm))
    live.changed(live.STAFF)


def _address(firm: Firm) -> str:
    return reverse("members:firm", args=[firm.pk])
