"""A firm's manager sees its endpoints. Staff see the hosts, and never a path or a secret."""

from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet

from core.errors import Forbidden, NotFound
from members.access import require_staff
from members.models import Default, Person, Role
from webhooks.models import Endpoint, Host


def endpoints(actor: Person) -> QuerySet[Endpoint]:
    if not actor.has(Role.MANAGER):
        raise Forbidden("A firm's webhooks are kept by its manager.")
    return Endpoint.objects.filter(host__firm=actor.firm_id, removed_at=None).select_related("host__firm", "key")


def endpoint(actor: Person, endpoint_id: UUID) -> Endpoint:
    if actor.has(Role.MANAGER) and (found := endpoints(actor).filter(pk=endpoint_id).first()):
        return found
    raise NotFound


def hosts(actor: Person) -> QuerySet[Host]:
    """Those in use, and those that are still allowed."""
    require_staff(actor)
    in_use = Exists(Endpoint.objects.filter(host=OuterRef("pk"), removed_at=None))
    found = Host.objects.filter(in_use) | Host.objects.filter(state=Host.State.ALLOWED)
    return found.select_related("firm").order_by("firm__name", "origin")


def host(actor: Person, host_id: UUID) -> Host:
    if found := hosts(actor).filter(pk=host_id).first():
        return found
    raise NotFound


def listening() -> QuerySet[Endpoint]:
    """The endpoints that may be called now. This one is for the sweeps, so it takes no actor."""
    defaulters = Default.objects.filter(book__is_drill=False).values("firm")
    found = Endpoint.objects.filter(removed_at=None, host__state=Host.State.ALLOWED)
    return found.exclude(host__firm__in=defaulters).exclude(host__firm__clears_through__in=defaulters)
