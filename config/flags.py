"""Flags that several commands share."""

import argparse
import shlex
from collections.abc import Callable


def whole(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (text.isascii() and text.isdigit() and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(f"give a whole number from {least} to {most}")
        return int(text)

    return read


def data_dir(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data-dir", metavar="DIR", help="keys, mail and SQLite (default: ./closeout-data)")


def next_step(command: str, args: argparse.Namespace) -> str:
    return f"Next: closeout {command}" + (f" --data-dir {shlex.quote(args.data_dir)}" if args.data_dir else "")
