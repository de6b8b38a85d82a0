from django.urls import reverse

from members.models import Person, Role
from webhooks.models import Host


def links(actor: Person) -> list[tuple[str, str]]:
    shown = actor.has(Role.MANAGER) or (actor.is_administrator and Host.objects.exists())
    return [("Webhooks", reverse("webhooks:list"))] if shown else []
