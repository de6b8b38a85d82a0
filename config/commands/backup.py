"""Write all data and the keys to one file. It is safe while bids come in."""

import os
import secrets
from argparse import ArgumentParser, Namespace
from pathlib import Path

from config import flags, restoring, storage


def arguments(parser: ArgumentParser) -> None:
    flags.data_dir(parser)
    parser.add_argument("file", type=Path, metavar="FILE", help="a new zip file")
    parser.epilog = "The keys are locked with CLOSEOUT_BACKUP_PASSPHRASE. Without it, one is made and shown once."


def run(args: Namespace) -> None:
    storage.open_installation(upgrade=False)  # a backup before an upgrade must not be the upgrade
    from core import audit
    from operations.backups import keys, saving

    given = os.environ.get(keys.PASSPHRASE)
    passphrase = given or secrets.token_urlsafe(24)
    with storage.plain_errors():
        manifest = saving.save(args.file, passphrase=passphrase)
        print(f"Backed up {restoring.size(manifest)}, and the keys, to {args.file}.")
        if not given:
            print(f"It cannot be restored without this passphrase. Keep the two apart:\n  {passphrase}")
        audit.record(audit.HOUSE, None, "backup.made", made_at=manifest["made_at"])
