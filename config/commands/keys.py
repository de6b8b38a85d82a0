"""Show, rotate or back up the keys."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from django.conf import settings

from config import flags, storage
from core.errors import Refused


def arguments(parser: ArgumentParser) -> None:
    flags.data_dir(parser)
    parser.add_argument("action", choices=("show", "rotate", "backup"))
    parser.add_argument("file", nargs="?", metavar="FILE", help="for backup: where to write the copy")


def run(args: Namespace) -> None:
    if (args.action == "backup") != bool(args.file):
        raise Refused("`backup` takes a file to write, and the other actions take none.")
    storage.open_installation()
    from evidence import keys

    try:
        if args.action == "rotate":
            print(f"Rewrapped {keys.rotate()} keys. Back up {settings.KEYS_FILE}, and copy it to every other host now.")
        elif args.action == "backup":
            keys.back_up(Path(args.file))
            print(f"Wrote {args.file}. Keep it apart from the database's backups.")
    except OSError as error:
        raise Refused(f"The keys cannot be written: {error}") from None
    *earlier, current = keys.signing_fingerprints()
    print(f"Signing key: {current}", *(f"Earlier signing key: {each}" for each in earlier), sep="\n")
