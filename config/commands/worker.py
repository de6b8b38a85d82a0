"""Run the Celery worker and beat, on Redis."""

import signal
import threading
from argparse import ArgumentParser, Namespace
from contextlib import suppress

from django.conf import settings
from django.db import Error, connection

from config import flags, storage
from core.errors import Refused


def arguments(parser: ArgumentParser) -> None:
    flags.data_dir(parser)


def run(args: Namespace) -> None:
    storage.open_installation()
    if not settings.REDIS_URL:
        raise Refused("A separate worker needs REDIS_URL. Without it, `closeout serve` runs one in its own process.")
    from config import celery
    from core import clock, sweeps
    from operations.heartbeat import WORKER

    WORKER.beat(at=clock.now(), answered_until=clock.now())  # before any work, so that its death would be noticed
    connection.close()
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())
    celery.start()
    print("The worker and beat are running.", flush=True)
    while not stop.wait(1):
        storage.renew_lost_connections()
        sweeps.run_overdue()
    sweeps.finish()
    with suppress(Error):
        WORKER.end("stopped")
