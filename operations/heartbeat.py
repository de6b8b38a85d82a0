"""Each process tells the database that it is at work. Outages, readiness and unsealing all read that."""

import os
import socket
import uuid
from datetime import datetime, timedelta

from django.db import connection, transaction
from django.db.models import Q, QuerySet
from django.db.models.functions import Now

from core import arrival, clock
from operations.models import Spell

EVERY = timedelta(seconds=1)
SILENCE = timedelta(seconds=6)
"""A process that has not been heard for this long is taken for dead."""
RETURN = timedelta(seconds=12)
"""How long a process may take to notice that the database is back."""
LONGEST_HOLD = timedelta(minutes=3)
"""No proxy waits longer for the answer to a bid."""


class Pulse:
    """This process's heartbeat in one role."""

    def __init__(self, kind: Spell.Kind) -> None:
        self.kind = kind
        self.spell_id: uuid.UUID | None = None
        self.broken = False
        self.database_start: datetime | None = None

    def beat(self, *, at: datetime, answered_until: datetime) -> None:
        # A beat can wait out a restart of the database without an error, while pages fail.
        known, self.database_start = self.database_start, database_start()
        if known and known != self.database_start:
            self.broken, at = True, clock.now()
        values = {"seen_at": at, "heard_at": Now(), "answered_until": answered_until, "drift_ms": drift_ms()}
        # A spell that was taken for dead, while its heartbeat waited for the database, goes on.
        if not self.broken and self._spell().update(ended="", **values):
            return
        with transaction.atomic():
            self._spell().update(ended="broken")
            process = f"{socket.gethostname()}:{os.getpid()}"
            spell = Spell.objects.create(kind=self.kind, process=process, started_at=at, **values)
        self.spell_id, self.broken = spell.pk, False

    def end(self, how: str) -> None:
        self._spell().update(ended=how)
        self.spell_id = None

    def _spell(self) -> QuerySet[Spell]:
        return Spell.objects.filter(pk=self.spell_id) if self.spell_id else Spell.objects.none()


WEB, WORKER = Pulse(Spell.Kind.WEB), Pulse(Spell.Kind.WORKER)


def alive() -> QuerySet[Spell]:
    """The spells that go on. This process knows of its own, even while its heartbeat waits for a busy database."""
    own = Q(pk=None if WEB.broken else WEB.spell_id)
    return Spell.objects.filter(Q(heard_at__gte=Now() - SILENCE) | own, ended="")


def close_silent_spells() -> int:
    """Record the processes that have died without a word since the last look, and return how many."""
    return Spell.objects.filter(ended="").exclude(pk__in=alive()).update(ended="broken")


def any_in_flight(*, stamped_by: datetime) -> bool:
    """Whether any web process, on any host, may still hold a bid that arrived by that time."""
    if arrival.any_in_flight(stamped_by=stamped_by):
        return True
    behind = Spell.objects.filter(kind=Spell.Kind.WEB, answered_until__lte=stamped_by).exclude(Q(pk=WEB.spell_id))
    if behind.filter(pk__in=alive()).exists():
        return True
    # While the database was down nobody could be heard, so silence proves nothing until all have had time to return.
    silent = behind.filter(seen_at__gte=stamped_by - LONGEST_HOLD).exclude(ended="stopped")
    return silent.exclude(process__in=alive().values("process")).exists() and _database_has_just_started()


def _database_has_just_started() -> bool:
    if connection.vendor == "sqlite":
        return False
    with connection.cursor() as cursor:
        cursor.execute("SELECT extract(epoch FROM now() - pg_postmaster_start_time())")
        return cursor.fetchone()[0] < RETURN.total_seconds()


def database_start() -> datetime | None:
    if connection.vendor == "sqlite":
        return None
    with connection.cursor() as cursor:
        return cursor.execute("SELECT pg_postmaster_start_time()").fetchone()[0]


def drift_ms() -> int:
    """How far this host's clock is ahead of the database's. The time that the question takes never counts as drift."""
    if connection.vendor == "sqlite":
        return 0  # one host, one clock
    with connection.cursor() as cursor:
        before = clock.system_time()
        theirs = cursor.execute("SELECT clock_timestamp()").fetchone()[0]
        after = clock.system_time()
    return round((min(max(theirs, before), after) - theirs) / timedelta(milliseconds=1))
