"""Django on a few long-lived threads, which takes a rush far better than a thread for each request."""

import asyncio
import contextvars
import logging
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from typing import Any, NamedTuple

from a2wsgi.wsgi import build_environ
from django.core.handlers.wsgi import WSGIHandler
from django.db import connection
from django.http import HttpRequest
from django.http.response import HttpResponseBase

logger = logging.getLogger("closeout.requests")

KEEP_CONNECTION_SECONDS = 0.1


class Answer(NamedTuple):
    status: int
    headers: list[tuple[bytes, bytes]]
    body: bytes


class Handler(WSGIHandler):
    def get_response(self, request: HttpRequest) -> HttpResponseBase:
        started = time.perf_counter()
        response = super().get_response(request)
        if logger.isEnabledFor(logging.INFO):
            # The route and never the address, which can hold an invitation's secret.
            route = f"/{request.resolver_match.route}" if request.resolver_match else ""
            fields = {"method": request.method, "route": route, "status": response.status_code}
            fields["ms"] = round(1000 * (time.perf_counter() - started))
            logger.info("%(method)s %(route)s %(status)s %(ms)s ms", fields, extra={"fields": fields})
        return response


class Lane:
    """Requests are answered in their order of arrival, each whole: a slow reader holds no thread."""

    def __init__(self, name: str, *, threads: int, hurried: Callable[[], bool] = lambda: False) -> None:
        self.django, self.hurried = Handler(), hurried
        self.executor = ThreadPoolExecutor(threads, name)

    async def answer(self, scope: Any, body: bytes) -> Answer:
        # A context of its own, so that one viewer's time zone never reaches the next.
        run = contextvars.Context().run
        return await asyncio.get_running_loop().run_in_executor(self.executor, run, self._answer, scope, body)

    def _answer(self, scope: Any, body: bytes) -> Answer:
        environ: Any = build_environ(scope, BytesIO(body))  # type: ignore[arg-type]
        environ["CONTENT_LENGTH"] = str(len(body))
        headers: list[tuple[bytes, bytes]] = []

        def start(status: str, given: list[tuple[str, str]]) -> None:
            headers.extend((name.lower().encode("latin-1"), value.strip().encode("latin-1")) for name, value in given)

        response: Any = self.django(environ, start)  # type: ignore[arg-type]
        try:
            return Answer(response.status_code, headers, b"".join(response))
        finally:
            if self.hurried() and connection.close_at is not None:
                # The next request is waiting, and a trip through the pool costs it a query. Later, it goes back.
                connection.close_at = time.monotonic() + KEEP_CONNECTION_SECONDS
            response.close()
