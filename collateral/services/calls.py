"""Shortfalls during the day: they encumber the buffer, and after a period of grace are called."""

from collections.abc import Mapping
from datetime import timedelta

from django.db import transaction

from collateral import accounts
from collateral.models import Call, DayRun, Pool
from collateral.rules import day
from collateral.rules.pool import Holdings
from collateral.services import guards
from core import clock
from core.models import House

GRACE = timedelta(minutes=30)


def watch(pool: Pool, held: Holdings, margins: Mapping[str, int] | None = None) -> None:
    """Follows every change of margins or collateral, under the book's lock."""
    if not pool.is_lsoc:
        return
    margins = pool.margins() if margins is None else margins
    held = accounts.post(pool, held, day.encumber(held, margins), memo="Buffer set against shortfalls")
    short = held.beyond_buffer(margins) > pool.tolerance and not pool.open_call() and not pool.case
    if not short:
        pool.grace_until = None
    elif pool.grace_until is None:
        pool.grace_until = clock.now() + GRACE
        by = House.get().local(pool.grace_until)
        guards.log(pool, None, "grace.started", amount=held.beyond_buffer(margins))
        guards.tell(pool, "Your clients' shortfalls exceed your buffer", f"Cover them by {by}, or they are called.")
    elif pool.grace_until <= clock.now():
        issue(pool, held.shortfalls(margins))  # in full: a call ignores the buffer
        pool.grace_until = None
    pool.save(update_fields=["grace_until"])


def issue(pool: Pool, owed: Mapping[str, int], *, run: DayRun | None = None) -> None:
    call = Call.objects.create(pool=pool, run=run, amount=sum(owed.values()), owed=owed)
    guards.log(pool, None, "call.issued", amount=call.amount, call=str(call.pk), intraday=run is None)
    guards.tell(pool, "Margin call on your client pool", "Sign in to see the amount, client by client.")


def call_overdue() -> None:
    for overdue in Pool.objects.filter(grace_until__lte=clock.now()).select_related("book"):
        with transaction.atomic():
            pool = guards.lock_pool(overdue)
            watch(pool, accounts.holdings(pool))
