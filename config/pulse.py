"""A web process's heartbeat. It ticks on the event loop, so it vouches for the very thing that stamps bids."""

import asyncio
import logging
import time
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime

from django.db import Error, close_old_connections

from config.health import check_ready
from core import arrival, clock
from core.errors import Refused
from operations import heartbeat

logger = logging.getLogger(__name__)

STALL_SECONDS = 3
_writer = ThreadPoolExecutor(1, "heartbeat")


async def keep() -> None:
    """Beat until cancelled. A slow database is no break: bids are stamped meanwhile, and wait as the beat does."""
    writing: Future[None] | None = None
    while True:
        if writing is None or writing.done():
            writing = _writer.submit(_beat, clock.now(), arrival.answered_until())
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
        check_ready()
        heartbeat.WEB.beat(at=at, answered_until=answered_until)
    except (Error, Refused) as error:
        if not heartbeat.WEB.broken:
            logger.warning("This process cannot take bids: %s", error)
        heartbeat.WEB.broken = True
    finally:
        close_old_connections()
