"""How a command opens an installation's data."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from core import keyring
from core.errors import Refused

START_LOCK = int.from_bytes(b"closeout")
NOT_SET_UP = "There is no installation in {}. Run `closeout init`, or `closeout demo` to try it, or give --data-dir."


def prepare() -> bool:
    """Bring the database up to date, with keys if it is new. Return whether it already holds an installation."""
    with plain_errors():
        django.setup()
        settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
        from core.models import House

        with alone():
            migrate()
            if installed := House.objects.exists():
                _check_ready()
            else:
                keyring.create(settings.KEYS_FILE)
                settings.SECRET_KEY = keyring.keyring().secret
        return installed


def open_installation(*, upgrade: bool = True) -> None:
    """Refuse now, and not at an expiry, if there is no installation or its keys are missing or wrong."""
    with plain_errors():
        django.setup()
        if connection.vendor == "sqlite" and not settings.DATA_DIR.is_dir():
            raise Refused(NOT_SET_UP.format(settings.DATA_DIR))
        if "core_house" not in connection.introspection.table_names():
            raise Refused(NOT_SET_UP.format(settings.DATA_DIR if connection.vendor == "sqlite" else "the database"))
        if upgrade:
            with alone():
                migrate()
        _check_ready()


@contextmanager
def alone() -> Iterator[None]:
    """Processes that start together take turns here, so that one migrates and the others find it done."""
    if connection.vendor == "sqlite":
        with closing(sqlite3.connect(settings.DATA_DIR / "start.lock", timeout=600)) as lock:
            lock.execute("BEGIN EXCLUSIVE")
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [START_LOCK])
        try:
            yield
        finally:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [START_LOCK])


def renew_lost_connections() -> None:
    """When PostgreSQL has restarted, the pool would find its dead connections one by one, with ever longer pauses."""
    from core import live

    if pool := getattr(connection, "pool", None):
        counted = pool.pop_stats()
        if counted.get("connections_lost") or counted.get("returns_bad"):
            pool.drain()
            live.reconnect_all()  # a commit whose answer was cut off has sent no push


def migrate() -> None:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        call_command("migrate", verbosity=0, skip_checks=True)


def _check_ready() -> None:
    from operations.checks import require_keys

    require_keys()


@contextmanager
def plain_errors() -> Iterator[None]:
    try:
        yield
    except OperationalError as error:
        raise Refused(f"The database cannot be opened: {error}. Check DATABASE_URL or --data-dir.") from None
    except ImproperlyConfigured as error:
        raise Refused(f"A setting is wrong: {error}") from None
    except (OSError, sqlite3.Error) as error:
        raise Refused(f"The data folder cannot be used: {error}") from None
