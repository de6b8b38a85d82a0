"""Timed work. Deadlines are rows in the database; Celery's beat only prompts a look at them."""

import threading
from collections.abc import Callable
from typing import Any

from celery import shared_task
from django.db import close_old_connections


def sweep(*, every: int) -> Callable[[Callable[[], None]], Any]:
    """Make a function a Celery task that beat sends every so many seconds. It must be safe to run twice."""

    def register(step: Callable[[], None]) -> Any:
        running = threading.Lock()

        def run() -> None:
            # A slow sweep, such as mail to a dead server, must not take every thread from the others.
            if running.acquire(blocking=False):
                try:
                    step()
                finally:
                    running.release()
                    close_old_connections()

        return shared_task(name=f"{step.__module__}.{step.__name__}", sweep_every=every)(run)

    return register
