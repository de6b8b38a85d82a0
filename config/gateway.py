"""The front of the HTTP server: it stamps each request as its last byte arrives, then queues it for Django.

Bids have threads of their own, so no amount of page traffic holds one up. While they queue, what nobody is
waiting for, such as a live page fetching itself again, gives way.
"""

import asyncio
import time
from typing import Any

from django.db import connection

from config.lanes import Answer, Lane
from core import arrival, clock
from core.error_pages import error_body
from core.rules.chain import canonical
from operations import heartbeat

MAX_BID_BYTES = 2**20
MAX_REQUEST_BYTES = 2**27
# SQLite has one writer, and a second thread would only sleep on its lock.
BID_THREADS = 1 if connection.vendor == "sqlite" else 2
PAGE_THREADS, REFETCH_THREADS = 6, 2
REST, LONGEST_REST_SECONDS = 3, 0.5
"""In a rush, each refetch is followed by a pause this many times as long as it took."""


class Gateway:
    def __init__(self) -> None:
        self.bids = Lane("bids", threads=BID_THREADS, hurried=arrival.in_rush)
        self.pages = Lane("pages", threads=PAGE_THREADS)
        self.refetches = Lane("refetches", threads=REFETCH_THREADS)
        self.refetching = asyncio.Semaphore(REFETCH_THREADS)
        self.giving_way = asyncio.Lock()

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        is_bid = scope["method"] == "POST" and scope["path"].endswith("/bids/")
        limit = MAX_BID_BYTES if is_bid else MAX_REQUEST_BYTES
        # Read here, on the event loop: a slow sender then holds no thread.
        parts, size, more = [], 0, True
        while more and size <= limit:
            message = await receive()
            if message["type"] == "http.disconnect":
                return
            parts.append(message.get("body", b""))
            size, more = size + len(parts[-1]), message.get("more_body", False)
        if size > limit:
            answer = _too_large(limit)
        elif is_bid:
            answer = await self._bid(scope, b"".join(parts))
        else:
            lane = self._refetch if _is_refetch(scope) else self.pages.answer
            answer = await lane({**scope, arrival.SCOPE_KEY: clock.now()}, b"".join(parts))
        await send({"type": "http.response.start", "status": answer.status, "headers": answer.headers})
        await send({"type": "http.response.body", "body": answer.body})

    async def _bid(self, scope: Any, body: bytes) -> Answer:
        with arrival.bid_in_flight() as stamp:
            answer = await self.bids.answer({**scope, arrival.SCOPE_KEY: stamp}, body)
        if answer.status >= 500:
            heartbeat.WEB.broken = True  # an outage, even if it fell between two heartbeats
        return answer

    async def _refetch(self, scope: Any, body: bytes) -> Answer:
        async with self.refetching:
            if not arrival.in_rush():
                return await self.refetches.answer(scope, body)
            await self.giving_way.acquire()
            started = time.monotonic()
            try:
                return await self.refetches.answer(scope, body)
            finally:
                rest = min(REST * (time.monotonic() - started), LONGEST_REST_SECONDS)
                asyncio.get_running_loop().call_later(rest, self.giving_way.release)


def _is_refetch(scope: Any) -> bool:
    return scope["method"] == "GET" and any(name == b"hx-request" for name, _ in scope["headers"])


def _too_large(limit: int) -> Answer:
    body = error_body("too_large", f"The request is over the limit of {limit // 2**20} MB. Nothing was saved.")
    return Answer(413, [(b"content-type", b"application/json"), (b"connection", b"close")], canonical(body))
