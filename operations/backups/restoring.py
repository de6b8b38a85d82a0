"""Restoring a backup into an empty database. Every row is read back and compared before anything is kept."""

import json
import tempfile
import zlib
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor

from core import guards
from core.errors import Refused
from core.keyring import Keyring
from core.models import House
from operations.backups import keys, rows
from operations.backups.saving import FORMAT, KEYS, MANIFEST, member


def require_empty() -> None:
    if House._meta.db_table in connection.introspection.table_names() and House.objects.exists():
        raise Refused("There is an installation here already. Restore into a new --data-dir, or an empty database.")


def restore(path: Path, *, passphrase: str) -> dict[str, Any]:
    """Return the manifest. The database is left at the backup's version, for `migrate` to bring up to date."""
    require_empty()
    try:
        archive = ZipFile(path)
    except OSError as error:
        raise Refused(f"{path} cannot be read: {error.strerror}.") from None
    except BadZipFile:
        raise Refused(f"{path} is not a Closeout backup, or is cut short.") from None
    try:
        with archive:
            manifest = json.loads(archive.read(MANIFEST))
            if manifest["format"] != FORMAT:
                raise Refused(f"{path} is from a later version of Closeout. Restore it with that.")
            ring = _keyring(keys.unlock(archive.read(KEYS), passphrase))
            tables = _make_tables([(app, name) for app, name in manifest["migrations"]], manifest["version"])
            with transaction.atomic():
                _load(archive, tables, manifest["tables"])
                if not settings.KEYS_FILE.exists():
                    ring.save(settings.KEYS_FILE)
    except (
        BadZipFile,
        zlib.error,
        EOFError,
        KeyError,
        TypeError,
        ValueError,
        ValidationError,
        IntegrityError,
    ) as error:
        raise Refused(f"{path} is damaged, or not a Closeout backup ({error}). Nothing was restored.") from None
    return manifest


def _keyring(key_file: bytes) -> Keyring:
    """The backup's keys, or those in place if they include them. A key is never overwritten."""
    with tempfile.TemporaryDirectory(dir=settings.DATA_DIR) as folder:
        (copy := Path(folder) / "keys.json").write_bytes(key_file)
        ring = Keyring.load(copy)
    if not settings.KEYS_FILE.exists():
        return ring
    here = Keyring.load(settings.KEYS_FILE)
    if not {*ring.wrapping, *ring.signing} <= {*here.wrapping, *here.signing}:
        raise Refused(f"{settings.KEYS_FILE} holds other keys than the backup's. Move it away first.")
    return here


def _make_tables(migrations: list[rows.Migration], version: str) -> dict[str, rows.Table]:
    executor = MigrationExecutor(connection)
    if any(each not in executor.loader.graph.nodes for each in migrations):
        raise Refused(f"The backup is from another version of Closeout ({version}). Restore it with that.")
    if any(each not in migrations for each in executor.loader.applied_migrations):
        raise Refused("This database has the tables of a later version than the backup's. Give an empty one.")
    if set(migrations) == set(executor.loader.graph.nodes):
        call_command("migrate", verbosity=0, skip_checks=True)  # which has a short way for an empty database
        guards.lift(connection)
        return rows.tables(executor.loader, migrations)
    guards.lift(connection)
    graph = executor.loader.graph
    # Only each app's last: to name an earlier one, once it is applied, would undo those after it.
    last = [
        one
        for one in migrations
        if not any(it.key[0] == one[0] and it.key in migrations for it in graph.node_map[one].children)
    ]
    executor.migrate(last)
    return rows.tables(executor.loader, migrations)


def _load(archive: ZipFile, tables: dict[str, rows.Table], expected: dict[str, Any]) -> None:
    with connection.cursor() as cursor:
        for name in tables:  # `migrate` adds rows of its own, such as content types
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(name)}")
        for name, table in tables.items():
            try:
                with archive.open(member(name)) as lines:
                    rows.write(table, lines, using=connection.alias)
            except DataError as error:
                raise Refused(f"This database cannot hold a row of {name}: {error}. Nothing was restored.") from None
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)
    connection.check_constraints()
    for name in sorted({*tables, *expected}):
        if rows.tally(tables[name], using=connection.alias) != expected[name]:
            raise Refused(f"The table {name} does not match what was backed up. Nothing was restored.")
