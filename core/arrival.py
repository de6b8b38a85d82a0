"""When a request's last byte arrived. `config.gateway` stamps it, before any queue."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime

from django.http import HttpRequest

from core import clock

SCOPE_KEY = "closeout.arrived_at"
RUSH = 3

_guard = threading.Lock()
_unanswered: list[datetime] = []


def arrived_at(request: HttpRequest) -> datetime:
    """The stamp lives in the ASGI scope, where no header of a client can reach."""
    return request.META.get("asgi.scope", {}).get(SCOPE_KEY) or clock.now()


@contextmanager
def bid_in_flight() -> Iterator[datetime]:
    """Stamp a bid, and count it as unanswered until the block ends."""
    with _guard:
        stamp = clock.now()
        _unanswered.append(stamp)
    try:
        yield stamp
    finally:
        with _guard:
            _unanswered.remove(stamp)


def any_in_flight(*, stamped_by: datetime) -> bool:
    """Whether this process still holds a bid that arrived by that time."""
    with _guard:
        return any(stamp <= stamped_by for stamp in _unanswered)


def answered_until() -> datetime:
    """This process has answered every bid that it stamped before the time returned."""
    with _guard:
        return min(_unanswered, default=clock.now())


def in_rush() -> bool:
    """Whether bids are queuing in this process, so that other work should give way."""
    return len(_unanswered) >= RUSH
