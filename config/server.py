"""Runs the web server, with a worker beside it if there is no other."""

import asyncio
import gc
import os
import socket
import sys
from collections.abc import Callable
from contextlib import suppress

import uvicorn
from django.conf import settings
from django.db import connection
from django.urls import get_resolver

from config import supervisor
from core.errors import Refused

BACKLOG = 8192
# The event loop stamps bids, and each time it wants the interpreter it waits this long for a busy thread.
SWITCH_SECONDS = 0.0005


class Server(uvicorn.Server):
    """Uvicorn, with a heartbeat for as long as it runs."""

    supervisor_id: int | None = None

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        from config import pulse

        await super().startup(sockets)
        self.beating = asyncio.create_task(pulse.keep(listening=lambda: not self.should_exit))

    async def on_tick(self, counter: int) -> bool:
        if self.supervisor_id not in (None, os.getppid()):
            self.should_exit = True  # an orphan would keep the port from its successor
        return await super().on_tick(counter)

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


def serve(listener: socket.socket, *, with_worker: bool, last_step: Callable[[], str], processes: int = 1) -> None:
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
        forwarded_allow_ips=settings.TRUSTED_PROXIES,
        ws_max_size=4096,
        ws_per_message_deflate=False,
        timeout_keep_alive=75,
        timeout_graceful_shutdown=30,
    )
    config.load()
    server = Server(config)
    if with_worker:
        from config import celery  # loaded before the last step, which may start a clock
    greeting = last_step()
    connection.close()
    _tune()
    listener.listen(BACKLOG)
    print(greeting, flush=True)
    if processes > 1:
        connection.close_pool()  # type: ignore[attr-defined]  # a fork must share no connection
        server.supervisor_id = os.getpid()
        supervisor.keep_running(lambda: server.run(sockets=[listener]), count=processes)
        return
    if with_worker:
        celery.start()
    server.run(sockets=[listener])


def _tune() -> None:
    sys.setswitchinterval(SWITCH_SECONDS)
    gc.collect()
    gc.set_threshold(20_000)  # by default, every request would pay for several collections
    gc.freeze()  # a full collection stops the event loop, and need not walk what is loaded for good
    with suppress(ImportError, ValueError, OSError):
        import resource

        # Each bidder holds a few connections, and the usual limit is 1,024.
        allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(allowed, 65536 if most < 0 else min(most, 65536)), most))
