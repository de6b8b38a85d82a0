"""Each app's `consumers.SOCKETS`, kept honest: a socket is open only while it would hear of every change.

When a push may have been lost, the sockets are closed. Their pages say so, reconnect, and fetch what they missed.
"""

import asyncio
import threading
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any

from channels.layers import get_channel_layer
from channels.routing import URLRouter
from django.conf import settings
from django.db import InterfaceError, OperationalError
from django.urls import re_path

from core import live, relay
from core.offers import offered

TRY_AGAIN = 1013
LINK_SECONDS = 1


async def _no_such_socket(scope: Any, receive: Any, send: Any) -> None:
    await send({"type": "websocket.close"})


class Line:
    """One socket's way out, which either its consumer or the switchboard may close."""

    def __init__(self, send: Callable[[Any], Awaitable[None]]) -> None:
        self._send, self.closed = send, False

    async def send(self, message: Any) -> None:
        if not self.closed:
            self.closed = message["type"] == "websocket.close"
            with suppress(OSError):  # the other end has gone, as its consumer is about to hear
                await self._send(message)

    async def drop(self) -> None:
        await self.send({"type": "websocket.close", "code": TRY_AGAIN})


class Switchboard:
    def __init__(self) -> None:
        routes = [route for found in offered("consumers", "SOCKETS").values() for route in found]
        self.router = URLRouter([*routes, re_path("", _no_such_socket)])  # type: ignore[arg-type]
        self.lines: set[Line] = set()
        self.linked = asyncio.Event()
        self.watching: asyncio.Task[None] | None = None

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        self.watching = self.watching or asyncio.create_task(self._watch())
        line = Line(send)
        self.lines.add(line)
        try:
            await asyncio.wait_for(self.linked.wait(), LINK_SECONDS)
            await self.router(scope, receive, line.send)
        except (TimeoutError, OperationalError, InterfaceError):
            await line.drop()
        finally:
            self.lines.discard(line)

    async def _watch(self) -> None:
        layer, loop = get_channel_layer(), asyncio.get_running_loop()
        inbox = await layer.new_channel()
        await layer.group_add(live.PROCESSES, inbox)

        def on_link(linked: bool) -> None:
            if not loop.is_closed():
                loop.call_soon_threadsafe(inbox.put, {"type": "linked" if linked else "lost"})

        if settings.REDIS_URL:
            threading.Thread(target=relay.listen, args=[on_link], name="relay", daemon=True).start()
        else:
            self.linked.set()
        while True:
            news = (await layer.receive(inbox))["type"]
            if news == "linked":
                self.linked.set()
                continue
            if news == "lost":
                self.linked.clear()
            await asyncio.gather(*(line.drop() for line in self.lines), return_exceptions=True)
