"""The front of the HTTP server: it stamps each request as its last byte arrives, then queues it for Django.

Django runs on a few long-lived threads, which takes a rush far better than a thread for each request. Bids have
threads of their own, so no amount of page traffic holds one up.
"""

from contextlib import nullcontext
from typing import Any

from a2wsgi import WSGIMiddleware
from django.core.wsgi import get_wsgi_application

from core import arrival, clock
from core.error_pages import error_body
from core.rules.chain import canonical

MAX_BID_BYTES = 2**20
MAX_REQUEST_BYTES = 2**27
BID_THREADS, PAGE_THREADS = 2, 6


class Gateway:
    def __init__(self) -> None:
        django: Any = get_wsgi_application()
        self.bids = WSGIMiddleware(django, workers=BID_THREADS)
        self.pages = WSGIMiddleware(django, workers=PAGE_THREADS)

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        is_bid = scope["method"] == "POST" and scope["path"].endswith("/bids/")
        limit = MAX_BID_BYTES if is_bid else MAX_REQUEST_BYTES
        # Read here, on the event loop: a slow sender then holds no thread.
        body, more = bytearray(), True
        while more:
            message = await receive()
            if message["type"] == "http.disconnect":
                return
            body += message.get("body", b"")
            more = message.get("more_body", False)
            if len(body) > limit:
                await _too_large(send, limit)
                return

        async def replay() -> dict[str, Any]:
            return {"type": "http.request", "body": bytes(body), "more_body": False}

        headers = [pair for pair in scope["headers"] if pair[0] not in (b"content-length", b"transfer-encoding")]
        headers.append((b"content-length", b"%d" % len(body)))
        with arrival.bid_in_flight() if is_bid else nullcontext(clock.now()) as stamp:
            lane: Any = self.bids if is_bid else self.pages
            await lane({**scope, "headers": headers, arrival.SCOPE_KEY: stamp}, replay, send)


async def _too_large(send: Any, limit: int) -> None:
    body = canonical(
        error_body("too_large", f"The request is over the limit of {limit // 2**20} MB. Nothing was saved.")
    )
    headers = [(b"content-type", b"application/json"), (b"connection", b"close")]
    await send({"type": "http.response.start", "status": 413, "headers": headers})
    await send({"type": "http.response.body", "body": body})
