"""Tell open pages that something changed. A push is only a prompt: a page that misses one fetches again."""

import asyncio
import logging
import threading
from collections.abc import Sequence
from functools import cache
from typing import Any

from channels.layers import get_channel_layer
from django.db import transaction

logger = logging.getLogger(__name__)

STAFF = "staff"
_server_loop: asyncio.AbstractEventLoop | None = None


def firm_topic(firm_id: object) -> str:
    return f"firm.{firm_id}"


def person_topic(person_id: object) -> str:
    return f"person.{person_id}"


def changed(*topics: str, **content: Any) -> None:
    """On commit, prompt the sockets on these topics. All of them may see `content`."""
    _on_commit(topics, {"type": "changed", "content": content})


def recheck(*topics: str) -> None:
    """On commit, make the sockets on these topics prove their access again, or close."""
    _on_commit([access_topic(topic) for topic in topics], {"type": "recheck"})


def access_topic(topic: str) -> str:
    return f"access.{topic}"


def use_running_loop() -> None:
    """Send from the loop that the sockets are on: the in-memory layer is not thread-safe."""
    global _server_loop
    _server_loop = asyncio.get_running_loop()


@cache
def _own_loop() -> asyncio.AbstractEventLoop:
    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, name="live", daemon=True).start()
    return loop


def _on_commit(topics: Sequence[str], message: dict[str, Any]) -> None:
    def hand_over() -> None:
        # Nobody waits for the send, so a Redis that is down delays no bid.
        loop = _server_loop if _server_loop and _server_loop.is_running() else _own_loop()
        asyncio.run_coroutine_threadsafe(_send(topics, message), loop)

    transaction.on_commit(hand_over, robust=True)


async def _send(topics: Sequence[str], message: dict[str, Any]) -> None:
    try:
        for topic in topics:
            await get_channel_layer().group_send(topic, message)
    except Exception as error:
        logger.warning("A live update was not sent: %s", error)
