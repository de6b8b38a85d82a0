"""A web process's heartbeat. It ticks on the event loop, so it vouches for the very thing that stamps bids."""

import asyncio
import logging
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime

from django.db import Error, close_old_connections

from config import storage
from core import arrival, clock
from core.errors import Refused
from operations import checks, heartbeat

logger = logging.getLogger(__name__)

STALL_SECONDS = 3
_writer = ThreadPoolExecutor(1, "heartbeat")


async def keep(*, listening: Callable[[], bool]) -> None:
    """Beat until cancelled. A slow database is no break: bids are stamped meanwhile, and wait as the beat does."""
    writing: Future[None] | None = None
    seen_at = clock.now()
    while True:
        storage.renew_lost_connections()
        if listening():  # one that is stopping takes no more bids, but others must wait for those that it holds
            seen_at = clock.now()
        if writing is None or writing.done():
            writing = _writer.submit(_beat, seen_at, arrival.answered_until())
        before = time.monotonic()
        await asyncio.sleep(heartbeat.EVERY.total_seconds())
        if time.monotonic() - before > STALL_SECONDS:
            logger.warning("This process stood still for %.1f seconds.", time.monotonic() - before)
            heartbeat.WEB.broken = True


async def stop() -> None:
    """Record that the process left in good order, unless it leaves a bid unanswered."""

    def leave() -> None:
        with suppress(Error):
            heartbeat.WEB.end("broken" if heartbeat.WEB.broken or unanswered else "stopped")

    unanswered = arrival.any_in_flight(stamped_by=clock.now())
    await asyncio.wrap_future(_writer.submit(leave))


def _beat(at: datetime, answered_until: datetime) -> None:
    try:
        checks.require_keys()
        if heartbeat.WEB.broken:
            at = clock.now()  # the wait for a database that was down belongs to the outage
        heartbeat.WEB.beat(at=at, answered_until=answered_until)
    except (Error, Refused) as error:
        if not heartbeat.WEB.broken:
            logger.warning("This process cannot take bids: %s", error)
        heartbeat.WEB.broken = True
    finally:
        close_old_connections()
