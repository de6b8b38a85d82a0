"""What `restore` and `move` share."""

from pathlib import Path
from typing import Any

import django
from django.conf import settings
from django.db import connection

from config import storage


def bring_in(path: Path, *, passphrase: str, action: str) -> dict[str, Any]:
    """Restore a backup, bring it up to this version, and audit that. Return its manifest."""
    with storage.plain_errors():
        django.setup()
        settings.DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
        from core import audit, guards
        from operations.backups.restoring import restore

        with storage.alone():
            manifest = restore(path, passphrase=passphrase)
            storage.migrate()
            guards.install(connection)
        audit.record(audit.HOUSE, None, action, made_at=manifest["made_at"])
    return manifest


def size(manifest: dict[str, Any]) -> str:
    return f"{sum(table['rows'] for table in manifest['tables'].values()):,} rows in {len(manifest['tables'])} tables"
