"""The `closeout` command. Each subcommand is a module of `config.commands`, loaded only when it runs."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.metadata import version

from core.errors import Refused


def whole(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isascii() and text.isdigit() and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(f"give a whole number from {least} to {most}")
        return int(text)

    return read


def parser() -> argparse.ArgumentParser:
    root = argparse.ArgumentParser(prog="closeout", description="Default management for clearing houses.")
    root.add_argument("--version", action="version", version=f"Closeout {version('closeout')}")
    commands = root.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, summary: str, *, module: str = "", stored: bool = True) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=summary, description=summary)
        sub.set_defaults(module=module or name)
        if stored:
            sub.add_argument("--data-dir", metavar="DIR", help="keys, mail and SQLite (default: ./closeout-data)")
        return sub

    demo = command("demo", "Serve a demo with invented firms.")
    demo.add_argument("--port", type=whole(1, 65535), default=8000)
    demo.add_argument("--window", type=whole(1, 10**7), default=3600, metavar="SECONDS", help="until the expiry")
    demo.add_argument("--bidders", type=whole(1, 10_000), default=8, metavar="N")

    init = command("init", "Set up a real installation, with its first two staff.")
    init.add_argument("--name", default="Clearing house", help="the clearing house's name")
    init.add_argument("--currency", default="EUR", help="the clearing currency, which cannot be changed later")
    init.add_argument("--time-zone", default="Europe/Berlin")
    for role in ("officer", "approver"):
        init.add_argument(f"--{role}", default=role, metavar="USER", help=f"the first {role}'s username")
        init.add_argument(f"--{role}-email", default="", metavar="ADDRESS")

    serve = command("serve", "Serve an installation.")
    serve.add_argument("--port", type=whole(1, 65535), default=8000)
    serve.add_argument("--host", default="127.0.0.1", help="the address to listen on")

    command("worker", "Run the Celery worker and beat, on Redis.")
    command("token", "Print a new API token for each user.").add_argument("users", nargs="+", metavar="USER")

    load = command("import", "Load a table.", module="load")
    load.add_argument("kind", metavar="KIND")
    load.add_argument("file", metavar="FILE")
    load.add_argument("--dry-run", action="store_true", help="print the rows as read, without a database")
    load.add_argument("--currency", help="for --dry-run: the clearing currency (default: EUR)")
    load.add_argument("--decimal", choices=("point", "comma"), help="where numbers can be read two ways")
    load.add_argument("--dates", choices=("dmy", "mdy"), help="where dates can be read two ways")
    load.add_argument("--sheet", help="where a workbook has several that fit")

    calc = command("calc", "Apply a rule to a JSON file, without a database.", stored=False)
    calc.add_argument("kind", metavar="KIND")
    calc.add_argument("file", metavar="FILE", help="or - for standard input")
    return root


def main(argv: Sequence[str] | None = None) -> int:
    args = parser().parse_args(argv)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    if getattr(args, "data_dir", None):
        os.environ["CLOSEOUT_DATA_DIR"] = args.data_dir
    if hasattr(args, "port"):
        os.environ.setdefault("CLOSEOUT_URL", f"http://127.0.0.1:{args.port}")
    try:
        return import_module(f"config.commands.{args.module}").run(args) or 0
    except Refused as refusal:
        print(f"closeout: {refusal}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
