"""Run the Celery worker and beat, on Redis."""

import signal
import threading
from argparse import ArgumentParser, Namespace

from django.conf import settings
from django.db import connection

from config import flags, storage
from core.errors import Refused


def arguments(parser: ArgumentParser) -> None:
    flags.data_dir(parser)


def run(args: Namespace) -> None:
    storage.open_installation()
    if not settings.REDIS_URL:
        raise Refused("A separate worker needs REDIS_URL. Without it, `closeout serve` runs one in its own process.")
    from config import celery
    from core import sweeps

    connection.close()
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())
    celery.start()
    print("The worker and beat are running.", flush=True)
    while not stop.wait(1):
        storage.renew_lost_connections()
        sweeps.run_overdue()
