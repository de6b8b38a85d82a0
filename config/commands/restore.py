"""Restore a backup into a new data folder or an empty database."""

import os
import sys
from argparse import ArgumentParser, Namespace
from getpass import getpass
from pathlib import Path

from config import flags, restoring
from core.errors import Refused
from operations.backups.keys import PASSPHRASE


def arguments(parser: ArgumentParser) -> None:
    flags.data_dir(parser)
    parser.add_argument("file", type=Path, metavar="FILE", help="what `closeout backup` wrote")
    parser.epilog = f"The passphrase is asked for, or taken from {PASSPHRASE}."


def run(args: Namespace) -> None:
    passphrase = os.environ.get(PASSPHRASE) or (getpass("The backup's passphrase: ") if sys.stdin.isatty() else "")
    if not passphrase:
        raise Refused(f"Set {PASSPHRASE} to the backup's passphrase.")
    manifest = restoring.bring_in(args.file, passphrase=passphrase, action="backup.restored")
    print(f"Restored {restoring.size(manifest)}, and the keys, as of {manifest['made_at']}. Every row was compared.")
    print(flags.next_step("serve", args))
