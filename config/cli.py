"""The `closeout` command. Each subcommand is a module of `config.commands`, with `arguments` and `run`."""

import argparse
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from pkgutil import iter_modules

from config import commands
from core.errors import Refused


def parser(wanted: str | None) -> argparse.ArgumentParser:
    root = argparse.ArgumentParser(prog="closeout", description="Default management for clearing houses.")
    root.add_argument("--version", action="version", version=f"Closeout {version('closeout')}")
    subparsers = root.add_subparsers(required=True, metavar="COMMAND")
    modules = {found.name.rstrip("_").replace("_", "-"): found.name for found in iter_modules(commands.__path__)}
    for name in [wanted] if wanted in modules else modules:
        command = import_module(f"config.commands.{modules[name]}")
        sub = subparsers.add_parser(name, help=command.__doc__, description=command.__doc__)
        sub.set_defaults(run=command.run)
        command.arguments(sub)
    return root


def main(argv: Sequence[str] | None = None) -> int:
    words = sys.argv[1:] if argv is None else argv
    args = parser(words[0] if words else None).parse_args(words)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    if getattr(args, "data_dir", None):
        os.environ["CLOSEOUT_DATA_DIR"] = args.data_dir
    if hasattr(args, "port"):
        os.environ.setdefault("CLOSEOUT_URL", f"http://127.0.0.1:{args.port}")
    try:
        return args.run(args) or 0
    except Refused as refusal:
        print(f"closeout: {refusal}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
