from typing import Any

from django.urls import path

from core import live
from dmc import selectors
from members.consumers import PersonalSocket
from members.models import Person


class MeetingSocket(PersonalSocket):
    """`/ws/meetings/{id}/`: it says that the room has changed, and nothing of how."""

    def content(self, actor: Person) -> dict[str, Any]:
        meeting = selectors.one(selectors.meetings(actor), self.scope["url_route"]["kwargs"]["meeting_id"])
        # A default is announced on its firm's access topic. It ends that seat, whoever employs the person in it.
        firms = meeting.term.seats.order_by("firm").values_list("firm", flat=True)
        self.heard = [meeting.topic, *(live.access_topic(live.firm_topic(firm)) for firm in firms)]
        return {}

    def topics(self, actor: Person) -> list[str]:
        return self.heard

    async def recheck(self, event: dict[str, Any]) -> None:
        # Those who keep their place see the emptied seat.
        await self.changed({"content": {}})
        await super().recheck(event)


SOCKETS = [path("ws/meetings/<uuid:meeting_id>/", MeetingSocket.as_asgi())]
