from django.urls import reverse

from members.models import Person


def links(actor: Person) -> list[tuple[str, str]]:
    return [("Platform", reverse("operations:readiness"))] if actor.is_staff else []
