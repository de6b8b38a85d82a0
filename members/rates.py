"""Rate limits. They are counted in each process's memory, so a bid waits for no write and needs no Redis."""

import threading
from collections import OrderedDict
from dataclasses import dataclass
from time import monotonic

from django.http import HttpRequest

from core.errors import Refused
from members.models import Person


class TooMany(Refused):
    status = 429
    code = "too_many_requests"


@dataclass(frozen=True)
class Rate:
    name: str
    burst: int
    per_second: int


# Whoever is signed in is counted alone, so neither colleagues nor strangers at the same address use up their share.
# Bids are counted apart, so a script that polls too fast can still bid.
BIDS = Rate("bids", burst=1000, per_second=20)
SIGNED_IN = Rate("requests", burst=2000, per_second=50)
STRANGERS = Rate("requests without a login", burst=5000, per_second=50)
MAX_CALLERS = 100_000

_guard = threading.Lock()
_buckets: OrderedDict[tuple[str, object], tuple[float, float]] = OrderedDict()


def address(request: HttpRequest) -> str:
    return request.META.get("REMOTE_ADDR", "")


def is_bid(request: HttpRequest) -> bool:
    return request.method == "POST" and request.path.endswith("/bids/")


def charge(request: HttpRequest, person: Person | None) -> None:
    """Count one request, or refuse it."""
    rate = STRANGERS if person is None else BIDS if is_bid(request) else SIGNED_IN
    if not _take(rate, person.pk if person else address(request)):
        outcome = "The bid was NOT placed" if is_bid(request) else "Nothing was saved"
        raise TooMany(f"Too many {rate.name}: over {rate.per_second} a second. {outcome}. Try again in a second.")


def _take(rate: Rate, caller: object) -> bool:
    with _guard:
        now = monotonic()
        left, then = _buckets.pop((rate.name, caller), (rate.burst, now))
        left = min(rate.burst, left + (now - then) * rate.per_second)
        _buckets[rate.name, caller] = (left - 1 if left >= 1 else left, now)
        if len(_buckets) > MAX_CALLERS:
            _buckets.popitem(last=False)
        return left >= 1
