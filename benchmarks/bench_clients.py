"""A pool's end of day for 50,000 clients beside one for 5,000: the run, the payment of its call, and the return."""

import gc
import os
import tempfile
import time
import timeit
from collections.abc import Callable, Iterator
from datetime import timedelta
from random import Random

from benchmarks.measuring import Figure, peak_megabytes
from config import storage

SMALL, LARGE, AT_MOST = 5_000, 50_000, 12


def figures() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory(prefix="closeout-bench-") as folder:
        for name in ("DATABASE_URL", "REDIS_URL"):  # never a real installation's
            os.environ.pop(name, None)
        os.environ |= {"DJANGO_SETTINGS_MODULE": "config.settings", "CLOSEOUT_DATA_DIR": folder}
        storage.prepare()
        runs = _days(SMALL, LARGE)
        measured = (("processor time", "s", _seconds(*runs)), ("memory", "MB", tuple(map(peak_megabytes, runs))))
        for what, unit, (small, large) in measured:
            name = f"End of day, {LARGE:,} clients against {SMALL:,}: {what}"
            detail = f"{large:.1f} {unit} against {small:.2f} {unit}."
            yield Figure(name, large / small, "times", AT_MOST, detail=detail)


def _seconds(small: Callable[[], None], large: Callable[[], None]) -> tuple[float, float]:
    """SQLite works in this process, so its time counts too; other programs' does not.

    They take turns, and a turn is about as long for each: a short run alone could hit a quiet moment.
    """

    def mean(work: Callable[[], None], runs: int) -> float:
        return timeit.timeit(work, "gc.enable()", time.process_time, runs, {"gc": gc}) / runs

    smalls, larges = zip(*((mean(small, LARGE // SMALL), mean(large, 1)) for _ in range(2)), strict=True)
    return min(smalls), min(larges)


def _days(*sizes: int) -> list[Callable[[], None]]:
    """For each size, in a book of its own: a second day, on which every client's margin has moved."""
    from django.db import transaction

    from collateral.services import days, loading, pools
    from core.models import Book
    from members.models import Firm
    from members.services import installation, people

    officer, _ = installation.install(
        name="Example Clearing",
        currency="EUR",
        time_zone="Europe/Berlin",
        officer=people.Details("officer", "Officer", ""),
        approver=people.Details("approver", "Approver", ""),
    )
    firm, random = Firm.objects.create(key="FCM", name="FCM"), Random(1)

    def prepare(size: int) -> Callable[[], None]:
        book = Book.objects.create(name=f"{size} clients", currency="EUR", is_drill=True)
        pool = pools.create(actor=officer, book=book, firm=firm, model="without_excess", notice="Benchmark")
        on, keys = {"actor": officer, "pool": pool}, [f"C{number}" for number in range(size)]

        def load_margins() -> None:
            rows = (f"{key},{random.randrange(10**7)},{random.randrange(-(10**5), 10**5)}" for key in keys)
            loading.load(kind="margins", data="\n".join(["client,margin,vm", *rows]).encode(), **on)

        def end_of_day(days_ago: int) -> None:
            run = days.run(day=days.today() - timedelta(days=days_ago), **on)
            days.receive(amount=run.called, reference=str(run.day), call=run.call, **on)

        @transaction.atomic
        def second_day() -> None:
            end_of_day(0)
            transaction.set_rollback(True)  # so that every round starts alike

        loading.load(kind="clients", data="\n".join(["client", *keys]).encode(), **on)
        load_margins()
        end_of_day(1)
        load_margins()
        days.receive(amount=size * 10**7, reference="Buffer", **on)
        return second_day

    return [prepare(size) for size in sizes]
