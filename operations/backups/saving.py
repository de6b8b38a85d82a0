"""Making a backup. It sees one instant, and holds up no bid."""

import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, connections, transaction
from django.db.migrations.loader import MigrationLoader

from core import clock
from core.errors import Refused
from core.rules.chain import iso
from operations.backups import keys, rows

FORMAT = 1
MANIFEST, KEYS = "manifest.json", "keys.locked"


def member(table: str) -> str:
    return f"tables/{table}.jsonl"


def save(path: Path, *, passphrase: str, using: str = DEFAULT_DB_ALIAS) -> dict[str, Any]:
    """Write the file whole or not at all, readable by its owner alone. Return its manifest."""
    if path.exists():
        raise Refused(f"{path} exists already. Give a new name: a backup never replaces another.")
    try:
        with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
            draft = Path(folder) / path.name
            draft.touch(mode=0o600)
            with draft.open("wb") as file:
                with ZipFile(file, "w", ZIP_DEFLATED) as archive:
                    manifest = _fill(archive, passphrase, using)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
    except OSError as error:
        raise Refused(f"{path} cannot be written: {error.strerror}. No backup was made.") from None
    return manifest


def _fill(archive: ZipFile, passphrase: str, using: str) -> dict[str, Any]:
    with _snapshot(using):
        loader = MigrationLoader(connections[using])
        made_at, applied = iso(clock.now()), sorted(loader.applied_migrations)
        if unknown := [".".join(each) for each in applied if each not in loader.graph.nodes]:
            raise Refused(f"The database is from another version of Closeout ({unknown[0]}). Back it up with that.")
        archive.writestr(KEYS, keys.lock(settings.KEYS_FILE.read_bytes(), passphrase))
        tallies = {}
        for name, table in rows.tables(loader, applied).items():
            counted = rows.Tally()
            with archive.open(member(name), "w", force_zip64=True) as file:
                file.writelines(counted.counting(rows.read(table, using=using)))
            tallies[name] = counted.written()
    manifest = {"format": FORMAT, "version": version("closeout"), "made_at": made_at}
    archive.writestr(MANIFEST, json.dumps(whole := manifest | {"migrations": applied, "tables": tallies}, indent=1))
    return whole


@contextmanager
def _snapshot(using: str) -> Iterator[None]:
    connection: Any = connections[using]
    connection.ensure_connection()
    if connection.vendor == "sqlite":
        usual, connection.transaction_mode = connection.transaction_mode, "DEFERRED"  # a reader takes no lock
    try:
        with transaction.atomic(using):
            if connection.vendor == "postgresql":
                connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    finally:
        if connection.vendor == "sqlite":
            connection.transaction_mode = usual
