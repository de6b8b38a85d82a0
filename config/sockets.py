from typing import Any

from channels.routing import URLRouter
from django.urls import path, re_path

from auctions.consumers import AuctionSocket
from members.consumers import PersonalSocket


async def _no_such_socket(scope: Any, receive: Any, send: Any) -> None:
    await send({"type": "websocket.close"})


router = URLRouter(
    [
        path("ws/live/", PersonalSocket.as_asgi()),
        path("ws/auctions/<uuid:auction_id>/", AuctionSocket.as_asgi()),
        re_path("", _no_such_socket),  # type: ignore[arg-type]
    ]
)
