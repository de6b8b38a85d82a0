"""The one source of the time."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime, tzinfo

_pinned: ContextVar[datetime | None] = ContextVar("pinned", default=None)


def system_time() -> datetime:
    return datetime.now(UTC)


def now() -> datetime:
    return _pinned.get() or system_time()


@contextmanager
def at(instant: datetime) -> Iterator[None]:
    """Run a block as if at `instant`, in this thread alone. The demo plays its past case this way."""
    token = _pinned.set(instant)
    try:
        yield
    finally:
        _pinned.reset(token)


def written(instant: datetime, zone: tzinfo, *, exact: bool = False) -> str:
    """`21 Dec 2026, 14:30:00 CET`; with microseconds if `exact`."""
    local = instant.astimezone(zone)
    return f"{local.day} {local:%b %Y, %H:%M:%S}{f'.{local:%f}' if exact else ''} {local:%Z}"
