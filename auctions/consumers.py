from typing import Any

from django.urls import path

from auctions import selectors
from auctions.services import lifecycle
from members.consumers import PersonalSocket
from members.models import Person


class AuctionSocket(PersonalSocket):
    """`/ws/auctions/{id}/`: the same messages for everyone who may see the auction."""

    version = -1

    def content(self, actor: Person) -> dict[str, Any]:
        auction = selectors.auction(actor, self.scope["url_route"]["kwargs"]["auction_id"])
        self.topic = auction.topic
        return lifecycle.public_state(lifecycle.advance(auction))

    def topics(self, actor: Person) -> list[str]:
        return [self.topic]

    async def changed(self, event: dict[str, Any]) -> None:
        """A push that was on its way as the socket opened may tell of a version that it has already sent."""
        if event["content"]["version"] > self.version:
            self.version = event["content"]["version"]
            await super().changed(event)


SOCKETS = [path("ws/auctions/<uuid:auction_id>/", AuctionSocket.as_asgi())]
