"""Timed work. Deadlines are rows in the database; Celery's beat only prompts a look at them."""

import logging
import threading
import time
from collections.abc import Callable
from typing import Any

from celery import shared_task
from django.db import InterfaceError, OperationalError, close_old_connections

logger = logging.getLogger(__name__)

LATE_SECONDS = 3
FINISH_SECONDS = 8


class Sweep:
    def __init__(self, step: Callable[[], None], every: int) -> None:
        self.step, self.every = step, every
        self.running = threading.Lock()
        self.prompted = time.monotonic()

    def run(self) -> None:
        self.prompted = time.monotonic()
        # A slow sweep, such as mail to a dead server, must not take every thread from the others.
        if self.running.acquire(blocking=False):
            try:
                self.step()
            except (OperationalError, InterfaceError) as error:
                logger.warning("%s waits for the database: %s", self.step.__name__, error)
            finally:
                self.running.release()
                close_old_connections()


_sweeps: list[Sweep] = []


def sweep(*, every: int) -> Callable[[Callable[[], None]], Any]:
    """Make a function a Celery task that beat sends every so many seconds. It must be safe to run twice."""

    def register(step: Callable[[], None]) -> Any:
        _sweeps.append(own := Sweep(step, every))

        def run() -> None:
            own.run()

        return shared_task(name=f"{step.__module__}.{step.__name__}", sweep_every=every)(run)

    return register


def run_overdue() -> None:
    """Start each sweep that Celery has failed to prompt, so that the timetable is kept while Redis is away."""
    for each in _sweeps:
        if time.monotonic() - each.prompted > each.every + LATE_SECONDS:
            threading.Thread(target=each.run, name="overdue", daemon=True).start()


def finish() -> None:
    """Let the sweeps that are running end, and start no more. One that is cut off is done again by the next worker."""
    deadline = time.monotonic() + FINISH_SECONDS
    for each in _sweeps:
        each.running.acquire(timeout=max(deadline - time.monotonic(), 0))
