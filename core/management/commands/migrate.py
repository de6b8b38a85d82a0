from argparse import ArgumentParser
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.management.commands import migrate
from django.db import connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from core import guards


class Command(migrate.Command):
    """Django's `migrate`, which also keeps the triggers of `core.guards` in place."""

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)  # type: ignore[arg-type]
        parser.add_argument("--stepwise", action="store_true", help="Replay each migration even on an empty database.")

    def handle(self, *args: Any, **options: Any) -> None:
        settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
        connection = connections[options["database"]]
        if options["plan"] or options["check_unapplied"]:
            super().handle(*args, **options)
            return
        guards.lift(connection)
        try:
            if options["stepwise"] or options["app_label"] or connection.introspection.table_names():
                super().handle(*args, **options)
            else:
                _create_tables(connection)
                if options["verbosity"]:
                    self.stdout.write("Created the tables of an empty database.")
        finally:
            guards.install(connection)


def _create_tables(connection: BaseDatabaseWrapper) -> None:
    """An empty database has nothing to carry over, and replaying its history would be most of a first start."""
    recorder = MigrationRecorder(connection)
    with connection.schema_editor() as editor:
        for model in apps.get_models():
            editor.create_model(model)
        editor.create_model(recorder.Migration)
        history = MigrationLoader(None).graph.nodes
        recorder.migration_qs.bulk_create(recorder.Migration(app=app, name=name) for app, name in history)
