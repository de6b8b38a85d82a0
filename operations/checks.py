"""Whether an auction could run now: one list of checks, for the probes, the metrics and the staff's page."""

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

import redis
from django.conf import settings
from django.db import Error, connection

from core import clock, relay
from core.errors import Refused
from core.keyring import wrapping_key
from core.models import House, Notice
from operations import heartbeat
from operations.models import Spell

MAX_DRIFT_MS = 100
MAIL_PATIENCE = timedelta(minutes=2)
LEAST_FREE_BYTES = 2**29

Finding = tuple[bool, str]


@dataclass(frozen=True)
class Check:
    name: str
    title: str
    look: Callable[[], Finding]
    remedy: str
    """What a failure means for an auction, and what to do."""


@dataclass(frozen=True)
class Outcome:
    check: Check
    ok: bool
    found: str


def require_keys() -> None:
    """A bid needs the database and the keys, and nothing else: neither Redis nor a worker."""
    house = House.objects.first()
    if house is None:
        raise Refused("This installation is not set up. Run `closeout init`, or `closeout demo` to try it.")
    wrapping_key(house.key_fingerprint)


def overdue_mail() -> int:
    return Notice.objects.filter(mailed_at=None, created_at__lt=clock.now() - MAIL_PATIENCE).count()


def _database() -> Finding:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT 1 FROM core_house")
            return True, "The embedded database answers."
        cursor.execute("SELECT pg_is_in_recovery() OR current_setting('transaction_read_only') = 'on'")
        return (False, "PostgreSQL is read-only.") if cursor.fetchone()[0] else (True, "PostgreSQL answers.")


def _keys() -> Finding:
    try:
        require_keys()
    except Refused as refusal:
        return False, refusal.message
    return True, "The key file is this database's."


def _durability() -> Finding:
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            off = [] if cursor.execute("PRAGMA synchronous").fetchone()[0] >= 2 else ["full synchronisation"]
        else:
            cursor.execute(
                "SELECT name FROM pg_settings WHERE name IN ('fsync', 'synchronous_commit') AND setting = 'off'"
            )
            off = [name for (name,) in cursor.fetchall()]
    return not off, f"Switched off: {', '.join(off)}." if off else "A bid is on disk before its receipt is sent."


def _redis() -> Finding:
    if not settings.REDIS_URL:
        return True, "They stay within the one process, so Redis is not needed."
    try:
        relay.client().ping()
    except redis.RedisError:
        return False, "Redis does not answer."
    return True, "Redis answers."


def _worker() -> Finding:
    count = heartbeat.alive().filter(kind=Spell.Kind.WORKER).count()
    return count > 0, f"{count} running." if count else "None has reported in the last few seconds."


def _clocks() -> Finding:
    drifts = [(heartbeat.drift_ms(), "this process"), *heartbeat.alive().values_list("drift_ms", "process")]
    drift, process = max(drifts, key=lambda each: abs(each[0]))
    if abs(drift) <= MAX_DRIFT_MS:
        return True, f"Every process is within {MAX_DRIFT_MS} ms of the database's clock."
    return False, f"The clock of {process} is {abs(drift):,} ms {'ahead of' if drift > 0 else 'behind'} the database's."


def _mail() -> Finding:
    count = overdue_mail()
    return not count, f"Waiting for over two minutes: {count}." if count else "No notice is overdue."


def _disk() -> Finding:
    if connection.vendor != "sqlite":
        return True, "Not seen from here: watch the disk of the database server."
    free = shutil.disk_usage(settings.DATA_DIR).free
    return free >= LEAST_FREE_BYTES, f"{free / 2**30:.1f} GB free in the data folder."


DATABASE = Check("database", "Database", _database, "No bid can be taken. Bring the database back.")
KEYS = Check("keys", "Keys", _keys, "No bid can be sealed or read. Restore the key file from a backup.")
CHECKS = (
    DATABASE,
    KEYS,
    Check("durability", "Safe storage", _durability, "A power cut could lose a bid that has a receipt. Switch it on."),
    Check("disk", "Disk space", _disk, "On a full disk every bid is refused. Make room."),
    Check("clock", "Clocks", _clocks, "A bid could be stamped early or late. Synchronise that host's clock."),
    Check("worker", "Worker", _worker, "Bids are taken, but no mail goes out. Start the worker (closeout worker)."),
    Check("redis", "Live updates", _redis, "Bids are taken, but pages are slow to show changes. Bring Redis back."),
    Check("mail", "Mail", _mail, "Members may not hear of an auction: telephone them, and see to the mail server."),
)


def run(checks: tuple[Check, ...] = CHECKS) -> list[Outcome]:
    """Once the database fails, it is not asked again: each question could wait for seconds."""
    outcomes, reachable = [], True
    for check in checks:
        finding = False, "The database does not answer."
        try:
            if reachable or check.look is _redis:
                finding = check.look()
        except Error:
            reachable = False
        outcomes.append(Outcome(check, *finding))
    return outcomes
