"""Races that are decided by the locks, and not by luck."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

from django.db import connection

from core.errors import Refused


def together(*acts):
    """Run each on its own thread and connection. Return what each returned, or the refusal that it raised."""

    def run(act):
        try:
            return act()
        except Refused as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(acts)) as pool:
        return list(pool.map(run, acts))


def meeting_after(monkeypatch, module, name, *, parties=2):
    """Make threads wait for each other after calling `module.name`. Under a lock they never meet, and go on."""
    barrier, original = threading.Barrier(parties), getattr(module, name)

    def meet(*args, **kwargs):
        found = original(*args, **kwargs)
        with suppress(threading.BrokenBarrierError):
            barrier.wait(timeout=1)
        return found

    monkeypatch.setattr(module, name, meet)


def switch_off_locks(monkeypatch, *modules):
    """To show that a race test can fail. On SQLite the lock is the transaction itself, so that goes too."""

    class NoTransaction:
        @staticmethod
        @contextmanager
        def atomic():
            yield

    for module in modules:
        monkeypatch.setattr(module, "lock", lambda row, only=None: type(row).objects.get(pk=row.pk))
        monkeypatch.setattr(module, "transaction", NoTransaction)
