"""What the frame around every page needs."""

from typing import Any

from django.http import HttpRequest

from core import clock, notices
from core.models import House
from desk import parts
from members.models import Person


def frame(request: HttpRequest) -> dict[str, Any]:
    person = getattr(request, "user", None)
    shown: dict[str, Any] = {"house": House.objects.first(), "now": clock.now()}
    if isinstance(person, Person):
        shown |= {"unread": notices.of(person).filter(read_at=None).count, "links": lambda: parts.links(person)}
    return shown
