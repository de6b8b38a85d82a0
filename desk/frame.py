"""What the frame around every page needs."""

from typing import Any

from django.http import HttpRequest

from core import clock, notices
from core.models import House
from members.models import Person


def frame(request: HttpRequest) -> dict[str, Any]:
    person = getattr(request, "user", None)
    unread = notices.of(person).filter(read_at=None).count if isinstance(person, Person) else 0
    return {"house": House.objects.first(), "now": clock.now(), "unread": unread}
