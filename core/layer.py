"""The channel layer: this process's sockets, by topic. `core.relay` brings it what other processes send.

Channels' own layers do not fit. The one in memory scans every socket for each message, and those on Redis cannot
tell that they missed something while Redis was away.
"""

import asyncio
import uuid
from collections import deque
from collections.abc import Iterable
from typing import Any
from weakref import WeakSet

from channels.layers import BaseChannelLayer

Message = dict[str, Any]


class Inbox(str):
    """A socket's channel name, which carries its messages: when the socket goes, they and its topics go too."""

    def __init__(self, name: str) -> None:
        self.messages: deque[Message] = deque()
        self.filled = asyncio.Event()

    def put(self, message: Message) -> None:
        if message in self.messages:  # a slow reader needs each prompt once, in its latest place
            self.messages.remove(message)
        self.messages.append(message)
        self.filled.set()


class Layer(BaseChannelLayer):
    extensions = ["groups"]

    def __init__(self, **config: Any) -> None:
        super().__init__(**config)
        self.groups: dict[str, WeakSet[Inbox]] = {}
        self.loop: asyncio.AbstractEventLoop | None = None

    async def new_channel(self) -> Inbox:
        self.loop = asyncio.get_running_loop()
        return Inbox(f"socket.{uuid.uuid4().hex}")

    async def receive(self, channel: Inbox) -> Message:
        while not channel.messages:
            channel.filled.clear()
            await channel.filled.wait()
        return channel.messages.popleft()

    async def group_add(self, group: str, channel: Inbox) -> None:
        self.groups.setdefault(group, WeakSet()).add(channel)

    async def group_discard(self, group: str, channel: Inbox) -> None:
        if group in self.groups:
            self.groups[group].discard(channel)
            if not self.groups[group]:
                del self.groups[group]

    async def group_send(self, group: str, message: Message) -> None:
        """To this process alone. The product sends through `core.live`."""
        self._deliver([(group, message)])

    def deliver(self, pushes: Iterable[tuple[str, Message]]) -> None:
        """From any thread."""
        if self.loop and not self.loop.is_closed():
            self.loop.call_soon_threadsafe(self._deliver, pushes)

    def _deliver(self, pushes: Iterable[tuple[str, Message]]) -> None:
        for group, message in pushes:
            for inbox in self.groups.get(group, ()):
                inbox.put(message)
