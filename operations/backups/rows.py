"""A table's rows as text that is the same on every database, and loses nothing: no microsecond, and no byte."""

import base64
import hashlib
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from itertools import islice
from typing import Any

from django.db import connections, models
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.loader import MigrationLoader

Table = type[models.Model]
Migration = tuple[str, str]
BATCH = 500


@dataclass
class Tally:
    """A count and a digest of rows. The digest ignores their order, which depends on the database."""

    rows: int = 0
    total: int = 0

    def counting(self, lines: Iterable[bytes]) -> Iterator[bytes]:
        for line in lines:
            self.rows += 1
            self.total = (self.total + int.from_bytes(hashlib.sha256(line).digest())) % 2**256
            yield line

    def written(self) -> dict[str, Any]:
        return {"rows": self.rows, "digest": f"{self.total:064x}"}


def tables(loader: MigrationLoader, migrations: list[Migration]) -> dict[str, Table]:
    """Every table as those migrations left it, which need not be as this version's models have it."""
    found = loader.project_state(migrations).apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in found if model._meta.managed and not model._meta.proxy}


def read(table: Table, *, using: str) -> Iterator[bytes]:
    fields = _fields(table)
    found = table._base_manager.using(using).order_by().values_list(*(field.attname for field in fields))
    for row in found.iterator(BATCH):
        yield json.dumps(row, default=_plain, sort_keys=True, separators=(",", ":")).encode() + b"\n"


def tally(table: Table, *, using: str) -> dict[str, Any]:
    counted = Tally()
    for _ in counted.counting(read(table, using=using)):
        pass
    return counted.written()


def write(table: Table, lines: Iterable[bytes], *, using: str) -> None:
    """As plain inserts, so that no default and no `save` has a say."""
    connection, fields = connections[using], _fields(table)
    name, columns = connection.ops.quote_name, [str(field.column) for field in fields]
    statement = (
        f"INSERT INTO {name(table._meta.db_table)} ({', '.join(map(name, columns))}) "
        f"VALUES ({', '.join(['%s'] * len(fields))})"
    )
    rows = ([_stored(*pair, connection) for pair in zip(fields, json.loads(line), strict=True)] for line in lines)
    with connection.cursor() as cursor:
        while batch := list(islice(rows, BATCH)):
            cursor.executemany(statement, batch)


def _fields(table: Table) -> list[Any]:
    """By name, so that the order outlives any tidying of the migrations."""
    stored = (field for field in table._meta.local_concrete_fields if not field.generated)
    return sorted(stored, key=lambda field: field.column)


def _plain(value: object) -> str | int:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat()
    if isinstance(value, timedelta):
        return value // timedelta(microseconds=1)
    return value.isoformat() if isinstance(value, date | time) else str(value)


def _stored(field: Any, value: Any, connection: BaseDatabaseWrapper) -> Any:
    if value is None and field.null:
        return None
    if isinstance(field, models.JSONField):
        return field.get_db_prep_value(value, connection)
    typed = timedelta(microseconds=value) if isinstance(field, models.DurationField) else field.to_python(value)
    return field.get_db_prep_save(typed, connection)
