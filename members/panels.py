from django.urls import reverse

from members.models import Person


def links(actor: Person) -> list[tuple[str, str]]:
    found = [("Rulebook", reverse("members:rulebook"))]
    if actor.is_staff:
        pages = {"Members": "members:firms", "Figures": "members:figures", "Staff": "members:staff"}
        return found + [(label, reverse(route)) for label, route in pages.items()]
    return found + ([("My firm", reverse("members:firm", args=[actor.firm_id]))] if actor.firm_id else [])
