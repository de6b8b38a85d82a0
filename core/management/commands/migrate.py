from typing import Any

from django.conf import settings
from django.core.management.commands import migrate
from django.db import connections

from core import guards


class Command(migrate.Command):
    """Django's `migrate`, which also keeps the triggers of `core.guards` in place."""

    def handle(self, *args: Any, **options: Any) -> None:
        settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
        connection = connections[options["database"]]
        guards.lift(connection)
        try:
            super().handle(*args, **options)
        finally:
            guards.install(connection)
