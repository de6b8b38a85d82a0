"""Move the embedded database into the empty PostgreSQL database that DATABASE_URL names."""

import secrets
import tempfile
from argparse import ArgumentParser, Namespace
from pathlib import Path

import django
from django.conf import settings
from django.db import OperationalError, connection, connections
from django.db.utils import ConnectionHandler

from config import flags, restoring, storage
from core.errors import Refused

SOURCE = "embedded"


def arguments(parser: ArgumentParser) -> None:
    flags.data_dir(parser)


def run(args: Namespace) -> None:
    with storage.plain_errors():
        django.setup()
        from operations.backups.restoring import require_empty
        from operations.backups.saving import save

        if connection.vendor != "postgresql":
            raise Refused("Set DATABASE_URL to the PostgreSQL database to move to.")
        old = settings.SQLITE_FILE
        if not old.exists():
            raise Refused(f"There is no embedded database in {settings.DATA_DIR}. Give --data-dir.")
        require_empty()
        _take_alone(old)
        passphrase = secrets.token_urlsafe()
        with tempfile.TemporaryDirectory(dir=settings.DATA_DIR) as folder:
            save(copy := Path(folder) / "move.zip", passphrase=passphrase, using=SOURCE)
            manifest = restoring.bring_in(copy, passphrase=passphrase, action="database.moved")
        connections[SOURCE].close()
        # Or a server started without DATABASE_URL would take bids into a database that nobody reads.
        kept = old.replace(old.with_name(f"{old.name}.moved"))
    print(f"Moved {restoring.size(manifest)}. Every row was compared. The old database is kept as {kept}.")
    print(f"Give every host {settings.KEYS_FILE}, and set DATABASE_URL for every command from now on.")


def _take_alone(file: Path) -> None:
    """Hold the embedded database against every other process: a bid taken during the move would be left behind."""
    options = {"timeout": 1, "init_command": "PRAGMA locking_mode=EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT"}
    source = {"ENGINE": "django.db.backends.sqlite3", "NAME": file, "OPTIONS": options}
    connections.settings[SOURCE] = ConnectionHandler({"default": source}).settings["default"]
    try:
        connections[SOURCE].ensure_connection()
    except OperationalError as error:
        raise Refused(f"The embedded database cannot be taken ({error}). Stop the server first.") from None
