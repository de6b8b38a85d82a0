"""Each app's `consumers.SOCKETS`."""

from typing import Any

from channels.routing import URLRouter
from django.urls import re_path

from core.offers import offered


async def _no_such_socket(scope: Any, receive: Any, send: Any) -> None:
    await send({"type": "websocket.close"})


routes = [route for found in offered("consumers", "SOCKETS").values() for route in found]
router = URLRouter([*routes, re_path("", _no_such_socket)])  # type: ignore[arg-type]
