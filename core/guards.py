"""Triggers that make the database refuse to change or delete a `Fact`.

`migrate` lifts them and puts them back, since SQLite drops a table's triggers when it alters the table.
"""

from django.apps import apps
from django.db.backends.base.base import BaseDatabaseWrapper

from core.models import Fact

MESSAGE = "facts are added, never changed"


def _tables(connection: BaseDatabaseWrapper) -> list[str]:
    present = set(connection.introspection.table_names())
    return [m._meta.db_table for m in apps.get_models() if issubclass(m, Fact) and m._meta.db_table in present]


def install(connection: BaseDatabaseWrapper) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS "
                f"$$ BEGIN RAISE integrity_constraint_violation USING MESSAGE = '{MESSAGE}'; END $$"
            )
        for table in _tables(connection):
            if connection.vendor == "postgresql":
                cursor.execute(
                    f"CREATE OR REPLACE TRIGGER is_fact BEFORE UPDATE OR DELETE OR TRUNCATE ON {table} "
                    "EXECUTE FUNCTION refuse_change()"
                )
                continue
            for event in ("UPDATE", "DELETE"):
                cursor.execute(
                    f"CREATE TRIGGER IF NOT EXISTS {table}_no_{event} BEFORE {event} ON {table} "
                    f"BEGIN SELECT RAISE(ABORT, '{MESSAGE}'); END"
                )


def lift(connection: BaseDatabaseWrapper) -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("DROP FUNCTION IF EXISTS refuse_change CASCADE")
            return
        for table in _tables(connection):
            for event in ("UPDATE", "DELETE"):
                cursor.execute(f"DROP TRIGGER IF EXISTS {table}_no_{event}")
