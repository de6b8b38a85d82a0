"""How a command opens an installation's data."""

from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import call_command
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from core import keyring
from core.errors import Refused

NOT_SET_UP = "There is no installation in {}. Run `closeout init`, or `closeout demo` to try it, or give --data-dir."


def prepare() -> bool:
    """Bring the database up to date, with keys if it is new. Return whether it already holds an installation."""
    with _plain_errors():
        django.setup()
        settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
        _migrate()
        from core.models import House

        if installed := House.objects.exists():
            _check_ready()
        else:
            keyring.create(settings.KEYS_FILE)
            settings.SECRET_KEY = keyring.keyring().secret
        return installed


def open_installation() -> None:
    """Refuse now, and not at an expiry, if there is no installation or its keys are missing or wrong."""
    with _plain_errors():
        django.setup()
        if connection.vendor == "sqlite" and not settings.DATA_DIR.is_dir():
            raise Refused(NOT_SET_UP.format(settings.DATA_DIR))
        if "core_house" not in connection.introspection.table_names():
            raise Refused(NOT_SET_UP.format(settings.DATA_DIR if connection.vendor == "sqlite" else "the database"))
        _migrate()
        _check_ready()


def _migrate() -> None:
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        call_command("migrate", verbosity=0, skip_checks=True)


def _check_ready() -> None:
    from config.health import check_ready

    check_ready()


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except OperationalError as error:
        raise Refused(f"The database cannot be opened: {error}. Check DATABASE_URL or --data-dir.") from None
    except ImproperlyConfigured as error:
        raise Refused(f"A setting is wrong: {error}") from None
    except OSError as error:
        raise Refused(f"The data folder cannot be used: {error}") from None
