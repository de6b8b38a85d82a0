"""Runs the web server, with a worker beside it if there is no other."""

import asyncio
import socket
from collections.abc import Callable

import uvicorn
from django.db import connection
from django.urls import get_resolver

from core.errors import Refused

BACKLOG = 8192


class Server(uvicorn.Server):
    """Uvicorn, with a heartbeat for as long as it listens."""

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        from config import pulse

        await super().startup(sockets)
        self.beating = asyncio.create_task(pulse.keep())

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        from config import pulse

        await super().shutdown(sockets)
        self.beating.cancel()
        await pulse.stop()


def claim(host: str, port: int) -> socket.socket:
    """Take the port first, so that a busy one is found before anything is changed."""
    listener = socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET, proto=socket.IPPROTO_TCP)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind((host, port))
    except OSError as error:
        listener.close()
        raise Refused(f"Cannot listen on {host}:{port}: {error.strerror}. Give another --port.") from None
    return listener


def serve(listener: socket.socket, *, with_worker: bool, last_step: Callable[[], str]) -> None:
    """Serve until stopped. `last_step` runs once all is loaded, and returns the greeting to print."""
    from config.asgi import application

    get_resolver().reverse_dict  # noqa: B018  (loads every view now, and not during the first request)
    config = uvicorn.Config(
        application,
        lifespan="off",
        log_config=None,
        access_log=False,
        server_header=False,
        backlog=BACKLOG,
        ws_max_size=4096,
        ws_per_message_deflate=False,
        timeout_keep_alive=75,
        timeout_graceful_shutdown=10,
    )
    config.load()
    if with_worker:
        from config import celery

        celery.start()
    greeting = last_step()
    connection.close()
    listener.listen(BACKLOG)
    print(greeting, flush=True)
    Server(config).run(sockets=[listener])
