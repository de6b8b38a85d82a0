from django.urls import reverse

from core.todo import Todo
from members.models import Person
from webhooks import selectors
from webhooks.models import Host


def todos(actor: Person) -> list[Todo]:
    asked = selectors.hosts(actor).filter(state=Host.State.ASKED) if actor.is_administrator else []
    return [
        Todo(f"{host.firm.name} asks for webhooks", "Decide", reverse("webhooks:host", args=[host.pk]), host.origin)
        for host in asked
    ]
