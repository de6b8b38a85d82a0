"""Keeps several copies of a loaded server running, on the one listening socket."""

import logging
import multiprocessing
import signal
import threading
from collections.abc import Callable
from multiprocessing.process import BaseProcess

logger = logging.getLogger(__name__)

LOOK_SECONDS = 0.25


def keep_running(work: Callable[[], None], *, count: int) -> None:
    """Replace each copy that dies. On SIGINT or SIGTERM, let all of them finish what they hold."""
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())

    def start() -> BaseProcess:
        copy = multiprocessing.get_context("fork").Process(target=work)
        copy.start()
        return copy

    copies = [start() for _ in range(count)]
    while not stop.wait(LOOK_SECONDS):
        for index, copy in enumerate(copies):
            if not copy.is_alive():
                logger.warning("Web process %s ended with status %s. Starting another.", copy.pid, copy.exitcode)
                copies[index] = start()
    for copy in copies:
        copy.terminate()
    for copy in copies:
        copy.join()
