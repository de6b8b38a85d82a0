"""A manager adds an endpoint, and an administrator decides on its host."""

import secrets
import uuid
from typing import Any

from django.db import transaction
from django.urls import reverse

from core import audit, clock, live, notices, sealing
from core.errors import Conflict, Refused
from core.locks import lock
from core.models import Book
from core.rules.chain import iso
from members import audience
from members.access import require
from members.models import Firm, Person, Role
from webhooks import selectors
from webhooks.models import Delivery, Endpoint, Host
from webhooks.rules.destination import read_destination
from webhooks.rules.signature import write_secret

MAX_ENDPOINTS = 5


@transaction.atomic
def add(*, actor: Person, name: str, url: str) -> tuple[Endpoint, str]:
    """The endpoint and its signing secret, which is shown this once."""
    own, origin = selectors.endpoints(actor), read_destination(url).origin
    assert actor.firm  # a manager has one
    lock(actor.firm)
    if own.count() >= MAX_ENDPOINTS:
        raise Conflict(f"A firm may have {MAX_ENDPOINTS} webhooks. Remove one first.")
    host, asked = Host.objects.get_or_create(firm=actor.firm, origin=origin)
    endpoint, secret = Endpoint(host=host, name=name, key=sealing.new_key()), write_secret(secrets.token_bytes(32))
    endpoint.sealed = sealing.seal(endpoint.key, {"url": url, "secret": secret}, bound_to=_binding(endpoint))
    endpoint.save()
    audit.record(audit.HOUSE, actor, "webhook.added", member=actor.firm.key, origin=origin, endpoint=str(endpoint.pk))
    live.changed(live.STAFF)
    if asked:
        notices.send(
            audience.staff(Role.ADMINISTRATOR),
            book=Book.real(),
            subject=f"{actor.firm.name} asks you to allow a webhook host",
            body="Nothing is sent to it until you allow it.",
            link=reverse("webhooks:list"),
        )
    return endpoint, secret


def unsealed(endpoint: Endpoint) -> dict[str, str]:
    """Its `url` and `secret`."""
    return sealing.unseal(endpoint.key, endpoint.sealed, bound_to=_binding(endpoint))


def _binding(endpoint: Endpoint) -> list[str]:
    return ["webhook", str(endpoint.pk), str(endpoint.host.firm_id), endpoint.host.origin]


@transaction.atomic
def remove(*, actor: Person, endpoint: Endpoint) -> None:
    if selectors.endpoints(actor).filter(pk=endpoint.pk).update(removed_at=clock.now(), sealed=b""):
        audit.record(audit.HOUSE, actor, "webhook.removed", member=endpoint.host.firm.key, endpoint=str(endpoint.pk))
        live.changed(live.STAFF)


def send_test(*, actor: Person, endpoint: Endpoint) -> Delivery:
    endpoint = selectors.endpoint(actor, endpoint.pk)
    if endpoint.host.state != Host.State.ALLOWED:
        raise Conflict("The clearing house has not allowed this host, so nothing is sent to it.")
    if endpoint.deliveries.filter(event__startswith="test:", attempts=0, due_at__isnull=False).exists():
        raise Conflict("A test is already on its way.")
    return Delivery.objects.create(endpoint=endpoint, event=f"test:{uuid.uuid4()}", body=message("test", {}))


def message(kind: str, data: dict[str, Any], *, drill: bool = False) -> dict[str, Any]:
    return {"type": kind, "timestamp": iso(clock.now()), "drill": drill, "data": data}


@transaction.atomic
def decide(*, actor: Person, host: Host, allowed: bool, internal: bool = False) -> None:
    require(actor, Role.ADMINISTRATOR)
    if allowed and not internal and host.origin.startswith("http:"):
        raise Refused("Plain http is only for a host on your own network. Ask the firm for an https address.")
    state = Host.State.ALLOWED if allowed else Host.State.BLOCKED
    Host.objects.filter(pk=host.pk).update(state=state, internal=internal)
    audit.record(
        audit.HOUSE, actor, f"webhook_host.{state}", member=host.firm.key, origin=host.origin, internal=internal
    )
    live.changed(live.STAFF, live.firm_topic(host.firm_id))
    body = "Events are sent to it from now on. You can send a test." if allowed else "Nothing is sent to it."
    tell_managers(host.firm, f"Your webhook host {host.origin} is {state}", body)


def tell_managers(firm: Firm, subject: str, body: str) -> None:
    book = Book.real()
    managers = [person for person in audience.people_of(book, [firm.pk]) if person.has(Role.MANAGER)]
    notices.send(managers, book=book, subject=subject, body=body, link=reverse("webhooks:list"))
