"""A member's payment under a measure is due on its day."""

from datetime import datetime, time

from core import clock
from core.models import House
from core.todo import Todo
from members.models import Person
from recovery import selectors


def todos(actor: Person) -> list[Todo]:
    if actor.is_staff or not (found := list(selectors.measures(actor))):
        return []
    zone = House.get().zone
    today = clock.now().astimezone(zone).date()
    due = datetime.combine(today, time(23, 59, 59), zone)
    return [
        Todo(
            f"{each.title} affects your firm",
            "Read the notice",
            each.address,
            "Payment is due today.",
            due,
            each.case.book,
        )
        for each in found
        if each.effective_at.astimezone(zone).date() == today
    ]
